"""Cutting words into letters and into ligatures."""

import re
from collections.abc import Callable, Iterable

from wordseg_lm.memo import Memo
from wordseg_lm.script.atoms import WORD, atoms
from wordseg_lm.script.letters import (
    ALPHABET,
    LETTERS,
    MARKS,
    ZWNJ,
    ends_in_joiner,
    is_final_form,
    is_joiner,
    last_letter,
)

SPACE = "<sp>"  # the ligature model's token for the space between two words
# اﷲ is how الله is often typed: the ligature's own alif is not drawn in every font.
_LETTER = re.compile(f"({ZWNJ}*)([{MARKS}]*(?:\u0627\ufdf2|[{LETTERS}])[{MARKS}]*)")
_MAY_BREAK = re.compile(f"[{ZWNJ}\ufb50-\U0010ffff]")
_PLAIN_LIGATURE = re.compile(f"[{''.join(filter(is_joiner, ALPHABET))}]*(?!ء)[{ALPHABET}]")


def letters(word: str) -> list[tuple[str, str]]:
    """Each letter of a word with its marks, and the ZWNJ before it, if any."""
    return _LETTER.findall(word)


def letter_at(word: str, start: int) -> str:
    """The letter that starts at an offset, with its marks."""
    found = _LETTER.match(word, start)
    return found[0] if found else word[start:]


def unbroken_runs(word: str) -> list[tuple[str, str]]:
    """A word cut only where it shows a break, by a ZWNJ or by a final form.

    Each run has the ZWNJ before it.
    """
    if not _MAY_BREAK.search(word):
        return [("", word)]
    runs: list[tuple[str, list[str]]] = []
    is_open = False
    for separator, letter in letters(word):
        if separator or not is_open:
            runs.append((separator, []))
        runs[-1][1].append(letter)
        is_open = not (ends_in_joiner(letter) and is_final_form(last_letter(letter)))
    return [(separator, "".join(run)) for separator, run in runs]


def separated_ligatures(word: str) -> list[tuple[str, str]]:
    """Each ligature of a word, and the ZWNJ before it, if any."""
    if _PLAIN_LIGATURE.fullmatch(word):
        return [("", word)]
    found: list[tuple[str, list[str]]] = []
    joins = False
    for separator, letter in letters(word):
        base = last_letter(letter)
        if joins and not separator and base not in "ء\ufe80":
            found[-1][1].append(letter)
        else:
            found.append((separator, [letter]))
        joins = ends_in_joiner(letter) and not is_final_form(base)
    return [(separator, "".join(run)) for separator, run in found]


word_ligatures: Callable[[str], list[str]] = Memo[str, list[str]](
    lambda word: [text for _, text in separated_ligatures(word)]
).__getitem__


def ligatures(text: str) -> list[str]:
    """The ligatures of a text, as a recogniser would find them. Other atoms stay whole."""
    found: list[str] = []
    for token in text.split():
        for kind, atom in atoms(token):
            found += word_ligatures(atom) if kind == WORD else [atom]
    return [ligature for ligature in found if ligature.strip(ZWNJ)]


def ligature_tokens(words: Iterable[str], spaces: int = 1) -> list[str]:
    """What the ligature model sees. The thesis doubles the space, to model word edges apart."""
    tokens: list[str] = []
    for word in words:
        tokens += (word,) if word.startswith("<") else word_ligatures(word) or (word,)
        tokens += (SPACE,) * spaces
    return tokens[: len(tokens) - spaces]
