"""The steps that turn models into decisions: forecasts, changes, spares and ranked actions."""
