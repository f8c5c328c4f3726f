"""Subsystem and failure mode from the words of a remark."""
