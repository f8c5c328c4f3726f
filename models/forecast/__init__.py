"""Forecasts of failure counts, their intervals, and their track record."""
