"""Delivers reports and alerts: the mail server, the outbox, and who has been told what."""
