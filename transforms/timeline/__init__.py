"""When each asset was observed, meant to run and stopped. Moments here are milliseconds since 1970, UTC."""
