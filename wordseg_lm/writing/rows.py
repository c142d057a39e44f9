"""Escapes text for rows that have tabs between their cells."""


def cell(text: str) -> str:
    r"""Write a tab in the text as \t, so that it adds no column, and a stray CR as \r."""
    return text.replace("\t", "\\t").replace("\r", "\\r")
