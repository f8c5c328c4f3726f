"""Fault trees: stated in the settings, read from a file, drawn from a system, or made from the register."""
