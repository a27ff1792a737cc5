"""The ways to make and change a set of deletions node by node. Whole walls have their own folder."""
