"""Choosing among candidate segmentations."""
