"""The sections on failure statistics, `trends`, `life` and `belts`, and the parts they are built from."""
