"""What is true of an answer or a problem, found without the search."""
