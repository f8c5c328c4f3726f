"""Settings, tables, steps and their Dagster assets, the warehouse and the command line."""
