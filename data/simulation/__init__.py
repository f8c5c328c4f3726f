"""Seeded generators of the simulated example sites. Each has `write(folder)`."""
