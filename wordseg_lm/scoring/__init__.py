"""Scores text that is already segmented, with an n-gram model."""
