"""Scoring text that is already segmented."""
