"""Counting and smoothing n-grams, in SQL."""
