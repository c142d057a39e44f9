"""Count the ends of lines, for the line numbers in messages."""


def count_line_ends(text: str) -> int:
    """Count LF, CRLF and CR, each as one."""
    return text.count("\n") + (text.count("\r") - text.count("\r\n") if "\r" in text else 0)
