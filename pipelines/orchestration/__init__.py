"""The Dagster layer: assets, checks, schedules and sensors, and the instance that records their runs."""
