"""Correcting misread letters, under a channel model of what a recogniser confuses."""
