"""Labelled breaks to text, tokens, tags, JSON and HTML."""
