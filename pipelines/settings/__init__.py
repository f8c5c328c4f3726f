"""What `site.yaml` may hold, one module a subject, and how it is loaded."""
