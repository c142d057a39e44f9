"""Finds and corrects the spacing errors of a training corpus."""
