"""System availability: from the settings and the register to the models, and from the models to tables."""
