"""Rows with roles to clean events, and the fate of every row."""
