"""Racket and MzScheme."""
