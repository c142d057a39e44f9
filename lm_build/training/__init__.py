"""Trains the parts of a model folder, and assembles them."""
