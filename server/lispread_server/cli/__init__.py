"""The `lispread` command."""
