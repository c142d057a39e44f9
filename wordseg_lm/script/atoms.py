"""Text to atoms: runs of Arabic-script letters, and the things that are never split."""

from collections.abc import Iterator

import regex

from wordseg_lm.script.letters import FINAL_MARKS, LETTERS, MARKS, ZWNJ

# What a language model sees in place of each class of atom.
NUMBER, LATIN, COMMA, SYMBOL = "<num>", "<latin>", "<comma>", "<punct>"
START, STOP, UNKNOWN = "<s>", "</s>", "<unk>"
WORD = "word"
CLASSES = (NUMBER, LATIN, COMMA, SYMBOL)

_LETTER = f"[{LETTERS}]"
_FOREIGN = rf"[[\p{{L}}\p{{M}}]--[{LETTERS}\p{{Arabic}}\u0640]]"
_MAIL = r"[\w.+%-]{1,64}@[\w-]{1,63}(?:\.[A-Za-z0-9-]{1,63})+"
_ATOM = regex.compile(
    rf"(?P<latin>(?i:(?:https?|ftp|file)://|www\.|mailto:)\S*[^\s۔،؟]"
    rf"|(?:[A-Za-z0-9-]{{1,63}}\.){{1,8}}[A-Za-z]{{2,24}}/\S*[^\s۔،؟]|(?<![\w.+%-]){_MAIL}|\B[#@]\w+"
    rf"|[0-9]*+(?![{MARKS}]){_FOREIGN}(?:{_FOREIGN}|[0-9{ZWNJ}]|[.'’&/_-](?={_FOREIGN}|[0-9]))*)"
    rf"|(?P<mark>^[{FINAL_MARKS}]++)"
    rf"|(?P<word>[{MARKS}]*+{_LETTER}(?:[{LETTERS}{MARKS}]|{ZWNJ}++(?=[{MARKS}]*+{_LETTER}))*)"
    rf"|(?P<number>\d+(?:[.,:/٫٬-]\d+)*)"
    rf"|(?P<stop>[۔؟?!]+)|(?P<comma>[،,؛;:])|(?P<symbol>[{MARKS}{ZWNJ}]++|(?!{_LETTER})\S[{MARKS}]*+)",
    regex.V1,
)
_CLASS = {"latin": LATIN, "word": WORD, "number": NUMBER, "stop": STOP, "comma": COMMA, "symbol": SYMBOL}
_CLASS["mark"] = SYMBOL


def atoms(token: str) -> Iterator[tuple[str, str]]:
    """The class and text of each atom of a string with no white space. The texts add up to it."""
    for found in _ATOM.finditer(token):
        yield _CLASS[found.lastgroup or ""], found[0]
