"""Measuring segmentations and language models."""
