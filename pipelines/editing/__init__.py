"""Changes to a site: to its settings, whose comments are kept, and to its folder of registers."""
