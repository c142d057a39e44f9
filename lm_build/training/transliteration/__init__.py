"""Generates the Urdu spellings of English words and foreign names, which no open corpus has enough of."""
