"""One run: the loop over epochs, its pool of workers, and migration. Nothing here knows Ray."""
