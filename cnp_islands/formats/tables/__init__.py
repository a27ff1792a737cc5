"""The layout of a table: its cells, its header and its ends."""
