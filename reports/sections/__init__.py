"""One module a section of the report. Each has `build(results)`, which gives a `Section` or None."""
