"""The DuckDB file of one site: opening it safely, its format version, and writing a run into it."""
