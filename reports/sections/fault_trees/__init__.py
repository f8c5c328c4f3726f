"""The section on fault trees: `section` builds it from the other modules."""
