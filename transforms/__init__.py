"""Register files to clean events, operating time, and series of times between failures."""
