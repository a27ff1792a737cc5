"""Bounds from integer programmes: their rows, the relaxation, and branch and cut."""
