"""sclite's trn format: words and then an id in brackets, with comments and with alternatives in braces."""

import re
from collections.abc import Callable, Iterable, Iterator

from wordseg_lm.errors import InputError
from wordseg_lm.evaluation.transcripts.records import ID, TEXT, TRN, Records
from wordseg_lm.files.ids import seem_to_have_ids

_ID_AT_END = re.compile(r"\(([^\s()]+)\)\s*$")
_COMMENT = (";;", "**")
_NO_WORD = "@"
_SUBSTITUTION, _GAP = 4, 3  # sclite's costs, by which it chooses among alternatives
_MOST_CELLS = 4_000_000  # of the table in which they are chosen
_DEEPEST = 20  # braces inside braces

# For each start of the other text: the least cost of the alternatives so far, and their words.
_Row = list[tuple[int, str]]


def _is_utterance(line: str) -> bool:
    return bool(line.strip()) and not line.lstrip().startswith(_COMMENT)


def is_trn(name: str, sample: list[str]) -> bool:
    """Tell whether the first lines of a file are trn. Unless it is named so, all must end in an id."""
    lines = list(filter(_is_utterance, sample))
    ids = [match[1] for match in map(_ID_AT_END.search, lines) if match]
    if ".trn" in name.lower():
        return bool(ids)
    return len(ids) == len(lines) and seem_to_have_ids(ids)


def _has_sound_braces(text: str) -> bool:
    depth = 0
    for brace in re.findall("[{}]", text):
        depth += 1 if brace == "{" else -1
        if not 0 <= depth <= _DEEPEST:
            return False
    return depth == 0


def _utterances(name: str, lines: Iterable[str]) -> Iterator[tuple[int, dict[str, str]]]:
    for number, line in enumerate(lines, 1):
        if not _is_utterance(line):
            continue
        if not (match := _ID_AT_END.search(line)):
            raise InputError(f"{name}, line {number}: has no id in brackets at its end, as trn needs; add it")
        if not _has_sound_braces(text := line[: match.start()].rstrip()):
            raise InputError(
                f"{name}, line {number}: its braces do not pair; write alternatives as {{ a / b }}"
            )
        yield number, {ID: match[1], TEXT: text}


def read_trn(name: str, lines: Iterable[str]) -> Records:
    return Records.of(name, TRN, _utterances(name, lines))


class _Chooser:
    """Levenshtein's algorithm over a text with alternatives. Each cell keeps its best path's words."""

    def __init__(self, text: str, other_words: list[str], words_of: Callable[[str], list[str]]) -> None:
        self._pieces = iter(re.split("([{}/])", text))
        self._other_words, self._words_of = other_words, words_of

    def _after_text(self, row: _Row, text: str) -> _Row:
        text = " ".join(word for word in text.split(" ") if word != _NO_WORD)
        for word in self._words_of(text):
            above, row = row, [(row[0][0] + _GAP, row[0][1])]
            for column, other in enumerate(self._other_words):
                diagonal = above[column][0] + _SUBSTITUTION * (word != other), above[column][1]
                cost, chosen = min(above[column + 1], row[-1])
                row.append(min(diagonal, (cost + _GAP, chosen)))
        return [(cost, f"{chosen} {text}") for cost, chosen in row]

    def after_sequence(self, row: _Row, is_in_braces: bool) -> tuple[_Row, str]:
        """Advance to the end of the text or of one alternative. Return the row, and the closing sign."""
        text = ""
        for piece in self._pieces:
            if piece == "{":
                start, text = self._after_text(row, text), ""
                row, sign = self.after_sequence(start, True)
                while sign == "/":
                    alternative, sign = self.after_sequence(start, True)
                    row = list(map(min, row, alternative))
            elif is_in_braces and piece in ("/", "}"):
                return self._after_text(row, text), piece
            else:
                text += piece
        return self._after_text(row, text), ""


def choose_alternatives(text: str, other: str, words_of: Callable[[str], list[str]], place: str) -> str:
    """Replace each { a / b } with the alternative that best fits the other text of the pair."""
    other_words = words_of(other)
    if len(text.split()) * len(other_words) > _MOST_CELLS:
        raise InputError(f"{place}: is too long to have alternatives; split it into shorter utterances")
    first_row = [(_GAP * column, "") for column in range(len(other_words) + 1)]
    last_row, _ = _Chooser(text, other_words, words_of).after_sequence(first_row, False)
    return " ".join(last_row[-1][1].split())
