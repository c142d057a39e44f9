"""The values that the options `input`, `level`, `search` and `rank` may take.

Each set is a `Literal` for type checkers, and a tuple for checks and command lines. What a value does is
decided in `decoding/`.
"""

from typing import Literal, get_args

Input = Literal["typed", "ocr", "ligatures", "unspaced"]
Level = Literal["morpheme", "word", "compound", "written"]
Search = Literal["lattice", "dictionary"]
Ranker = Literal[
    "search",  # keep the search's own order
    # The votes and the twelve techniques of Akram's thesis.
    "vote", "vote12",
    "l2", "l3", "w2", "w3", "l2w2", "l2w3", "l3w2", "l3w3",
    "norm-l2w2", "norm-l2w3", "norm-l3w2", "norm-l3w3",
    # Durrani and Hussain (2010).
    "max-match", "unigram", "bigram",
]  # fmt: skip

INPUTS: tuple[Input, ...] = get_args(Input)
LEVELS: tuple[Level, ...] = get_args(Level)
SEARCHES: tuple[Search, ...] = get_args(Search)
RANKERS: tuple[Ranker, ...] = get_args(Ranker)

OWN_SCORE = "search"  # the ranker that keeps the search's order
INPUTS_WITH_SPACING = ("typed", "ocr")  # their spaces were meant as word breaks
