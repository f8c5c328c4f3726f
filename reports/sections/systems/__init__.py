"""The section on system availability: `section` builds it from the other modules."""
