"""Bounds far above real use, so that a damaged or hostile file is refused before it fills memory."""

MAX_NODES = 50_000_000
MAX_EDGES = 100_000_000
MAX_BYTES = 1 << 30  # after unpacking
MAX_CELLS = 100_000_000  # in the rectangle that a sheet fills
MAX_NESTING = 100  # of GML lists and XML elements
