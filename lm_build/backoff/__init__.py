"""Changing a finished back-off model: mixing and pruning."""
