"""The tables that advice is drawn from, and what the rows behind an action say."""
