"""The search on one island. It knows nothing of Ray."""
