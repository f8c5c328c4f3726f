"""The sentences of each action."""
