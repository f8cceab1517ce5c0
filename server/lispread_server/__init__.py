"""The command line and the language server. Nothing here is a public Python interface."""
