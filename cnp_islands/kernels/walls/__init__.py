"""Kernels that find and move whole walls of deleted nodes."""
