"""How big an input may be. Each limit is far above real use, and is checked before the costly work."""

MAX_TEXT_BYTES = 4_000_000_000
MAX_WORKBOOK_BYTES = 300_000_000
MAX_UNPACKED_BYTES = 2_000_000_000
MAX_SHEET_CELLS = 60_000_000
MAX_PARQUET_CELLS = 1_000_000_000
MAX_COLUMNS = 1_000
MAX_CELL_CHARACTERS = 32_767
