"""Split text into atoms: runs of Arabic-script letters, and the units that are never segmented.

Those units are numbers, words of other scripts, links, punctuation and symbols.
"""

import re
from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING

from wordseg_lm.script.letters import FINAL_DIACRITICS, LETTER_EXTRAS, LETTERS, ZWNJ

if TYPE_CHECKING:
    import regex

# What a language model sees in place of each class of atom.
NUMBER, LATIN, COMMA, SYMBOL = "<num>", "<latin>", "<comma>", "<punct>"
START, STOP, UNKNOWN = "<s>", "</s>", "<unk>"
WORD = "word"
CLASSES = (NUMBER, LATIN, COMMA, SYMBOL)

_LETTER = f"[{LETTERS}]"
_FOREIGN = rf"[[\p{{L}}\p{{M}}]--[{LETTERS}\p{{Arabic}}\u0640]]"
_MAIL = r"[\w.+%-]{1,64}@[\w-]{1,63}(?:\.[A-Za-z0-9-]{1,63})+"
_LATIN = (
    rf"(?P<latin>(?i:(?:https?|ftp|file)://|www\.|mailto:)\S*[^\s۔،؟]"
    rf"|(?:[A-Za-z0-9-]{{1,63}}\.){{1,8}}[A-Za-z]{{2,24}}/\S*[^\s۔،؟]|(?<![\w.+%-]){_MAIL}|\B[#@]\w+"
    rf"|[0-9]*+(?![{LETTER_EXTRAS}]){_FOREIGN}(?:{_FOREIGN}|[0-9{ZWNJ}]|[.'’&/_-](?={_FOREIGN}|[0-9]))*)"
)
# What goes on a grapheme cluster (UAX 29): a diacritic, a skin tone, a tag, or an emoji after a joiner.
_EXTENDING = (
    rf"(?:[{LETTER_EXTRAS}\p{{M}}\p{{Emoji_Modifier}}\U000e0020-\U000e007f]"
    r"|(?<=\u200d)\p{Extended_Pictographic})"
)
_COLOUR_CODE = r"\x1b(?:\[[0-?]{0,40}[@-~]|\(B)"  # a terminal's control sequence
_OTHERS = (
    rf"(?P<lone_diacritic>^[{FINAL_DIACRITICS}]++)"
    rf"|(?P<word>[{LETTER_EXTRAS}]*+{_LETTER}(?:[{LETTERS}{LETTER_EXTRAS}]|{ZWNJ}++(?=[{LETTER_EXTRAS}]*+{_LETTER}))*)"
    rf"|(?P<number>\d+(?:[.,:/٫٬-]\d+)*\p{{M}}*+)"
    rf"|(?P<stop>[۔؟?!]+)|(?P<comma>[،,؛;:])"
    rf"|(?P<symbol>{_COLOUR_CODE}|[{LETTER_EXTRAS}{ZWNJ}]++|(?:\p{{RI}}{{2}}|(?!{_LETTER})\S){_EXTENDING}*+)"
)
# A token of common Urdu characters needs no Unicode properties, and `re` is far quicker than `regex`.
_SIMPLE_LETTERS = "\u0621-\u063a\u0641-\u064a\u0679-\u06d3"
_SIMPLE_DIACRITICS = "\u0610-\u0614\u0640\u064b-\u0656\u0670"
_IS_SIMPLE = re.compile(f"[{_SIMPLE_LETTERS}{_SIMPLE_DIACRITICS}0-9۰-۹۔،؛؟!()‘’“”\"',:./*٭ﷺ-]*")
_SIMPLE_ATOM = re.compile(
    f"(?P<lone_diacritic>^[{FINAL_DIACRITICS}]+)|(?P<word>[{_SIMPLE_DIACRITICS}]*[{_SIMPLE_LETTERS}][{_SIMPLE_LETTERS}{_SIMPLE_DIACRITICS}]*)"
    rf"|(?P<number>\d+(?:[.,:/-]\d+)*(?:(?!\u0640)[{_SIMPLE_DIACRITICS}])*)"
    rf"|(?P<stop>[۔؟!]+)|(?P<comma>[،,؛:])|(?P<symbol>.[{_SIMPLE_DIACRITICS}]*)"
)
_CLASS = {"latin": LATIN, "word": WORD, "number": NUMBER, "stop": STOP, "comma": COMMA, "symbol": SYMBOL}
_CLASS["lone_diacritic"] = SYMBOL


@cache
def _atom_pattern() -> "regex.Pattern[str]":
    import regex  # slow to import

    return regex.compile(f"{_LATIN}|{_OTHERS}", regex.V1)


def atoms(token: str) -> Iterator[tuple[str, str]]:
    """Yield the class and the text of each atom of a string with no white space. The texts add up to it."""
    for atom in (_SIMPLE_ATOM if _IS_SIMPLE.fullmatch(token) else _atom_pattern()).finditer(token):
        yield _CLASS[atom.lastgroup or ""], atom[0]
