"""The steps of the pipeline, one module a subject. Each `@step` here becomes a Dagster asset."""
