"""The makers of the tables of standard names, one for each dialect."""
