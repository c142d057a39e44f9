"""Naming each break: word, affix, compound, reduplication or abbreviation."""
