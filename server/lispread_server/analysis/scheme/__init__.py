"""Scheme: the libraries of R6RS and R7RS, and the modules of Guile and Chicken."""
