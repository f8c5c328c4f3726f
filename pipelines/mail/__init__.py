"""Delivers reports and failure notices: the mail server, and what has gone to whom."""
