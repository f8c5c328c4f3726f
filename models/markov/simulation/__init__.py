"""Seeded discrete-event simulation. Many independent runs advance together, one event each at a time."""
