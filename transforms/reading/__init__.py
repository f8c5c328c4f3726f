"""Decides how each register is read: tries the likeliest readings on its rows, and asks where they are close."""
