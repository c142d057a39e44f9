"""Split words into letters, and into ligatures: the runs of letters that are drawn joined."""

import re
from collections.abc import Callable, Iterable

from wordseg_lm.memo import Memo
from wordseg_lm.script.atoms import WORD, atoms
from wordseg_lm.script.letters import (
    ALPHABET,
    LETTER_EXTRAS,
    LETTERS,
    ZWNJ,
    ends_in_joiner,
    is_final_form,
    is_joiner,
    last_letter,
)

SPACE = "<sp>"  # the ligature model's token for the space between two words
# اﷲ is how الله is often typed: the ligature's own alif is not drawn in every font.
_LETTER = re.compile(f"({ZWNJ}*)([{LETTER_EXTRAS}]*(?:\u0627\ufdf2|[{LETTERS}])[{LETTER_EXTRAS}]*)")
_MAY_BREAK = re.compile(f"[{ZWNJ}\ufb50-\U0010ffff]")
_PLAIN_LIGATURE = re.compile(f"[{''.join(filter(is_joiner, ALPHABET))}]*(?!ء)[{ALPHABET}]")


def letters(word: str) -> list[tuple[str, str]]:
    """Return a pair for each letter of a word: any ZWNJ before it, and the letter with its diacritics."""
    return _LETTER.findall(word)


def letter_at(word: str, start: int) -> str:
    """Return the letter that starts at an offset, with its diacritics."""
    letter = _LETTER.match(word, start)
    return letter[0] if letter else word[start:]


def unbroken_runs(word: str) -> list[tuple[str, str]]:
    """Split a word only where it shows a break, by a ZWNJ or by a final presentation form.

    Return a pair for each run: any ZWNJ before it, and its text.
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
    """Return a pair for each ligature of a word: any ZWNJ before it, and its text."""
    if _PLAIN_LIGATURE.fullmatch(word):
        return [("", word)]
    runs: list[tuple[str, list[str]]] = []
    joins = False
    for separator, letter in letters(word):
        base = last_letter(letter)
        if joins and not separator and base not in "ء\ufe80":
            runs[-1][1].append(letter)
        else:
            runs.append((separator, [letter]))
        joins = ends_in_joiner(letter) and not is_final_form(base)
    return [(separator, "".join(run)) for separator, run in runs]


word_ligatures: Callable[[str], list[str]] = Memo[str, list[str]](
    lambda word: [text for _, text in separated_ligatures(word)]
).__getitem__


def ligatures(text: str) -> list[str]:
    """Return the ligatures of a text, as an OCR engine would find them. Other atoms stay whole."""
    pieces: list[str] = []
    for token in text.split():
        for kind, atom in atoms(token):
            pieces += word_ligatures(atom) if kind == WORD else [atom]
    return [ligature for ligature in pieces if ligature.strip(ZWNJ)]


def ligature_tokens(words: Iterable[str], spaces: int = 1) -> list[str]:
    """Return the tokens that the ligature model sees, with `spaces` of them between two words.

    Two spaces model the end of one word apart from the start of the next.
    """
    tokens: list[str] = []
    for word in words:
        tokens += (word,) if word.startswith("<") else word_ligatures(word) or (word,)
        tokens += (SPACE,) * spaces
    return tokens[: len(tokens) - spaces]
