"""Builds n-gram models and model folders from raw corpora. The supported interface is `lm-build`."""
