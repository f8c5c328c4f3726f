"""Reads fault trees in the Open-PSA Model Exchange Format (MEF) into plain data."""
