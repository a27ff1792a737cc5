"""Proofs by trying every answer."""
