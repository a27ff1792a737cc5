"""From bytes to text that knows its file and lines."""
