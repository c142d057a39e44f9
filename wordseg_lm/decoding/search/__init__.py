"""Searches for the best segmentations of a line whose spaces cannot be trusted."""
