"""The steps that test and fit every unit's failures, and choose a model for each."""
