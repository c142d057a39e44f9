"""Finds the spans of a line that must stay as they are, such as links and quotations in other languages."""
