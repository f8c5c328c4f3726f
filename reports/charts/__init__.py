"""The charts of the report, one module a subject, all drawn on `style.new_figure`."""
