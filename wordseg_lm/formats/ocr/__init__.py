"""Repairing the text inside OCR documents and JSON Lines, and keeping the rest."""
