"""The word-level edit distance in which a difference of spacing alone costs nothing."""

from rapidfuzz.distance import Levenshtein

from wordseg_lm.script.letters import ZWNJ

_MOST_CELLS = 10_000_000  # of the table; a longer transcript is searched only near its usual alignment
_NARROWEST_BAND = 50  # words on each side of that alignment
_LONGEST_RUN = 1000  # words that are respaced together
_UNREACHED = 1_000_000_000


def _end_of_respaced_run(reference: list[str], hypothesis: list[str], row: int, column: int) -> int:
    """Return the cell that ends the shortest runs of words, from these two, that have the same letters.

    Cells are numbered row by row. If there are no such runs, the result is 0.
    """
    left, right = reference[row], hypothesis[column]
    row, column = row + 1, column + 1
    for _ in range(_LONGEST_RUN):
        if left == right:
            return row * (len(hypothesis) + 1) + column
        if right.startswith(left) and row < len(reference):
            left, right, row = reference[row], right[len(left) :], row + 1
        elif left.startswith(right) and column < len(hypothesis):
            left, right, column = left[len(right) :], hypothesis[column], column + 1
        else:
            break
    return 0


def _band(reference: list[str], hypothesis: list[str]) -> tuple[list[int], list[int]]:
    """Return the first and the last column to search in each row of the table."""
    rows, columns = len(reference), len(hypothesis)
    if rows * columns <= _MOST_CELLS:
        return [0] * (rows + 1), [columns] * (rows + 1)
    width = max(_NARROWEST_BAND, _MOST_CELLS // (2 * rows))
    aligned = [0]  # the column at which the usual alignment leaves each row, after a 0
    for tag, first_row, end_row, first_column, _ in Levenshtein.opcodes(reference, hypothesis).as_list():
        for offset in range(end_row - first_row):
            aligned.append(first_column + (0 if tag == "delete" else offset))
    firsts = [max(0, column - width) for column in aligned]
    return firsts, [min(columns, column + width) for column in [*aligned[1:], columns]]


def _distance(reference: list[str], hypothesis: list[str]) -> int:
    """Return Levenshtein's distance with one more, free, step: words for others with the same letters."""
    firsts, lasts = _band(reference, hypothesis)
    rows, columns = len(reference), len(hypothesis)
    above, costs = [_UNREACHED] * (columns + 1), [_UNREACHED] * (columns + 1)
    free_steps: dict[int, int] = {}  # the cost of each later cell that a respaced run leads to
    for row in range(rows + 1):
        first, last, first_above = firsts[row], lasts[row], firsts[max(0, row - 1)]
        word = reference[row] if row < rows else " "
        word_above = reference[row - 1] if row else " "
        on_left = _UNREACHED
        for column in range(first, last + 1):
            from_above = above[column]
            cost = 1 + min(from_above, on_left) if row or column else 0
            if column > first_above:
                diagonal = above[column - 1]
                cost = min(cost, diagonal if word_above == hypothesis[column - 1] else diagonal + 1)
            if free_steps:
                after_run = free_steps.pop(row * (columns + 1) + column, _UNREACHED)
                cost = min(cost, after_run)
            costs[column] = on_left = cost
            other = hypothesis[column] if column < columns else "\n"
            if word[0] == other[0] and len(word) != len(other):
                end = _end_of_respaced_run(reference, hypothesis, row, column)
                if end:
                    free_steps[end] = min(cost, free_steps.get(end, cost))
        above, costs = costs, above
    return above[columns]


def errors_spacing_aside(reference: str, hypothesis: str) -> int:
    """Count the word errors that remain when white space and ZWNJ may be added or removed for free."""
    reference_words = reference.replace(ZWNJ, "").split()
    hypothesis_words = hypothesis.replace(ZWNJ, "").split()
    if "".join(reference_words) == "".join(hypothesis_words):
        return 0
    return _distance(reference_words, hypothesis_words)
