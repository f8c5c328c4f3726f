"""Decides how each register is read: tries the likeliest readings, and asks where they are close."""
