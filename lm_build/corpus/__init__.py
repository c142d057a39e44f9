"""Turns raw files into sentences of tokens."""
