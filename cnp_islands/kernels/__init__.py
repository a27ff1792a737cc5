"""The compiled hot loops. They work on plain arrays and know nothing of labels, files or Ray."""
