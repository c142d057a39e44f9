"""Counts n-grams in SQL, and smooths them."""
