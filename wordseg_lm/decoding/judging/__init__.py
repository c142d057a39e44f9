"""Repairing text whose spaces are mostly right: edits are proposed, and a fitted model judges each."""
