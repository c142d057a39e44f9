"""Fits the judge, the classifier of edits to typed text, on simulated slips and on labelled real edits."""
