"""The word-level changes of a repair. `--check`, the table of changes and the page all list these."""

from collections.abc import Iterator
from typing import NamedTuple

from wordseg_lm.decisions import structural_character
from wordseg_lm.errors import InputError
from wordseg_lm.formats.part import Part
from wordseg_lm.script.edits import Edit, Grounds, edits_of, grounds_of, word_changes
from wordseg_lm.script.phrases import clusters

_UNWEIGHED = Grounds()


class TextChange(NamedTuple):
    """The words `old`, which are `text[start:end]`, become `new`."""

    start: int
    end: int
    old: str
    new: str
    confidence: float  # of its least sure edit; 1 if the repair was made without confidences
    is_decided: bool  # the user's decisions account for all of it
    edits: list[Edit]


def text_changes(text: str, repair: str) -> Iterator[TextChange]:
    """Yield the changes that a result of `Decoder.repair` makes to its text, in order."""
    grounds = grounds_of(repair)
    for change in word_changes(text, edits_of(text, repair)):
        confidences, decided = zip(*(grounds.get(edit, _UNWEIGHED) for edit in change.edits))
        old, new = change.texts(text)
        yield TextChange(change.start, change.end, old, new, min(confidences), all(decided), change.edits)


def writable_repairs(part: Part, repairs: list[str]) -> list[str]:
    """Return the repairs of a part's texts, without the edits that its file cannot take."""
    return part.writable(repairs) if part.writable and repairs != part.texts else repairs


def part_changes(part: Part, repairs: list[str]) -> Iterator[tuple[int, TextChange]]:
    """Yield each change that rebuilding a part makes, with the index of its text."""
    for index, (text, repair) in enumerate(zip(part.texts, writable_repairs(part, repairs))):
        if repair != text:
            yield from ((index, change) for change in text_changes(text, repair))


def correction(text: str, start: int, end: int, new: str) -> list[Edit]:
    """Return the edits that turn `text[start:end]` into `new`: gap by gap, if only the spacing differs."""
    old = text[start:end]
    if char := structural_character(old, new):
        raise InputError(f"the correction brings in {char!r}, which could break a file; take it out")
    old_clusters, new_clusters = clusters(old), clusters(new)
    if [cluster.text for cluster in old_clusters] != [cluster.text for cluster in new_clusters]:
        return [(start, end, new)]
    edits = []
    for (separator, letter), (new_separator, _) in zip(old_clusters, new_clusters):
        if separator != new_separator:
            edits.append((start, start + len(separator), new_separator))
        start += len(separator) + len(letter)
    return edits
