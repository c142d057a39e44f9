"""Frozen text normalisers for error rates. Each is a package that imports nothing else of this project."""
