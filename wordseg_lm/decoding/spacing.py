"""The loops that write a line: which separators change, and the text with them changed."""

from wordseg_lm.decoding.line import Line

Separators = dict[int, str]  # by gap, what is written there, where that is not what the input has
Spellings = dict[int, str]  # the same for each letter


def word_separators(line: Line, ends: list[int]) -> Separators:
    """With a space at each of some gaps, and a join at every other gap before the last of them."""
    gaps, typed, found, index = line.gaps, line.ends, {}, 0
    for end in ends:
        while index < len(typed) and typed[index] <= end:
            if typed[index] != end and gaps[typed[index]].separator:
                found[typed[index]] = ""
            index += 1
        gap = gaps[end]
        if gap.spaced != gap.separator:
            found[end] = gap.spaced
    return found


def written(line: Line, separators: Separators, spellings: Spellings, first: int, last: int) -> str:
    """The text between two gaps."""
    text, gaps, starts, pieces = line.text, line.gaps, line.starts(), []
    done = starts[first]
    for index in range(first, last):
        if index > first and index in separators:
            start = starts[index]
            pieces.append(text[done : start - len(gaps[index].separator)])
            pieces.append(separators[index])
            done = start
        if spellings and index in spellings:
            start, following = starts[index], starts[index + 1]
            pieces.append(text[done:start])
            pieces.append(spellings[index])
            done = following - len(gaps[index + 1].separator)
    start = starts[last]
    pieces.append(text[done : start - len(gaps[last].separator)])
    return "".join(pieces)


def token_ends(line: Line, separators: Separators, stop: int) -> list[int]:
    """The gaps up to `stop` that are written as a space, or that lie beside what is no word."""
    gaps, found = line.gaps, []
    for end in sorted({*line.ends, *separators}) if separators else line.ends:
        if end < stop:
            gap = gaps[end]
            separator = separators.get(end, gap.separator)
            if separator == " " or " " in separator or not gap.in_word:
                found.append(end)
    return [*found, stop] if stop else []


def spans(line: Line, ends: list[int], base: int) -> list[tuple[str, int, int]]:
    """What the input has before each of some gaps, with its start and its end, counted from `base`."""
    text, gaps, starts, offsets, found, first = line.text, line.gaps, line.starts(), line.offsets(), [], 0
    for last in ends:
        size, start, end = len(gaps[last].separator), offsets[first], offsets[last]
        found.append((text[starts[first] : starts[last] - size], base + start, base + max(start, end - size)))
        first = last
    return found
