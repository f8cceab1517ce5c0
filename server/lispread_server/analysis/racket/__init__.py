"""Racket: its modules and collections, and the libraries whose names have rules of their own."""
