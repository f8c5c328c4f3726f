"""Which column plays which role, from the settings or from header and content together."""
