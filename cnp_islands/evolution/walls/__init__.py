"""Operators that find and move whole walls, which annealing node by node cannot."""
