"""Detects reduplication: a word repeated, or echoed with one letter changed (Durrani and Hussain, 2010)."""

_SHORTEST_ECHO = 4  # shorter words are one edit apart by chance, as کیا and گیا are


def _one_edit_apart(first: str, second: str) -> bool:
    shorter, longer = sorted((first, second), key=len)
    at = next((index for index, (a, b) in enumerate(zip(shorter, longer)) if a != b), len(shorter))
    return shorter[at + (len(shorter) == len(longer)) :] == longer[at + 1 :]


def is_reduplication(first: str, second: str) -> bool:
    """Return whether the second word repeats or echoes the first."""
    if first == second:
        return len(first) > 1
    if len(first) < _SHORTEST_ECHO or abs(len(first) - len(second)) > 1 or first[-1] != second[-1]:
        return False  # a change in the last letter is inflection, as in کرتا کرتی
    return _one_edit_apart(first, second)


def halves(word: str) -> int:
    """Return where one token divides into a word and its echo, or 0."""
    middle = len(word) // 2
    if middle < 3:
        return 0
    return next((at for at in (middle, len(word) - middle) if is_reduplication(word[:at], word[at:])), 0)
