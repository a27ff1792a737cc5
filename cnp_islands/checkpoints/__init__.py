"""The state of a run, and how it is kept on disk."""
