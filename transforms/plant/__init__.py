"""The plant behind a register: its machines' names, their families, and the lines that they make up."""
