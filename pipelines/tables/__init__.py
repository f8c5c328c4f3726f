"""Every table of the warehouse, declared once. Checks, comments and docs derive from these."""
