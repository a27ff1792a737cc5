"""What runs the islands on one core, with or without Ray."""
