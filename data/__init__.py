"""Example sites, and the seeded generators of the simulated ones."""
