"""Rows with tabs between their cells."""


def cell(text: str) -> str:
    r"""A tab in the text is written as \t, so that it adds no column, and a stray CR as \r."""
    return text.replace("\t", "\\t").replace("\r", "\\r")
