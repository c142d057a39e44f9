"""A model folder, and the parts that are loaded from it."""
