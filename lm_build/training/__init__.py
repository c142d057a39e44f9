"""The parts of a model folder, and their assembly."""
