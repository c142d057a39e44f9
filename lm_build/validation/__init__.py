"""Measuring whether an adapted model is better than its base, on text that neither was built from."""
