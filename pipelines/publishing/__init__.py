"""The output folder: its layout, and how a run's files replace the last run's all at once."""
