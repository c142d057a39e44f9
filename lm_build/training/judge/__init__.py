"""Fits the judge of typed text, on simulated slips and on labelled edits of real text."""
