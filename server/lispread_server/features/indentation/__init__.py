"""Indentation: one walk over the tree, and a style for each family of dialects."""
