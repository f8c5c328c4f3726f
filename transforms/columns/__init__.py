"""The evidence for what each column of a table is, and the readings of the whole that it supports."""
