"""Text cells to numbers, durations, dates and times. Each distinct spelling is worked out once."""
