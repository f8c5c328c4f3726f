"""The sentences that the tables store: reasons, cautions and notes. Steps call these with plain figures."""
