"""Fitting the judge of typed text, on simulated slips in text that the word model has not seen.

The text has slips of its own, which would teach the judge to leave such slips alone. So it is repaired
first, by the word model's gain alone, and then again by the judge that is fitted on that.
"""

import importlib.util
import random
import struct
from array import array
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from lm_build.training.names import full_name, known_names, unknown_names
from lm_build.training.slips import Habits, Typist, with_slips
from wordseg_lm.decoding.decoder import Decoder
from wordseg_lm.decoding.judging.features import NAMES
from wordseg_lm.decoding.judging.judge import Question
from wordseg_lm.decoding.judging.screen import Edit
from wordseg_lm.decoding.line import CLASSES, STAND_INS, Line
from wordseg_lm.errors import InputError, WordsegError
from wordseg_lm.files.progress import Progress
from wordseg_lm.model.entries import COMMON
from wordseg_lm.model.lexicon import Lexicon
from wordseg_lm.model.model import Model
from wordseg_lm.model.trees import LEAF, Trees
from wordseg_lm.options import Options
from wordseg_lm.script import atoms

MOST_WORDS = 1_000_000
_COPIES = (1, 16)  # for each round, how many mistyped copies of the text it learns from
_LEAST_SLIPS = 200
_ENOUGH_WORDS, _MOST_REPEATS = 100_000, 8  # a shorter text is mistyped more often
_PLAIN_GAIN = 2.5  # log10; the first repair makes each edit that gains more
_COMPOUND = -1.0  # the log-odds, from the break classifier, above which two words may be parts of one
_BOTH_WRITTEN = 4.0  # log10; if joining the parts gains more than this, nobody writes them apart
_RARE = -4.3  # the log10 frequency of a word that a name may replace,
_RENAMED = (0.05, 0.15, 0.4)  # and the chance of that, of which each text has one
_NAMED_AGAIN = 0.3
_SIZES = (1, 1, 1, 1, 10, 30, 100, 300, 1500)  # words in a text
_FEW_LINES = 6
_TREES = 330
_BOOSTING = {
    "objective": "binary",
    "num_leaves": 24,
    "learning_rate": 0.16,
    "lambda_l2": 100.0,
    "feature_fraction": 0.4,
    "monotone_constraints": [
        int(name.startswith(("gain", "margin", "rate", "new written"))) for name in NAMES
    ],
    "deterministic": True,
    "force_row_wise": True,
    "num_threads": 1,
    "seed": 0,
    "verbosity": -1,
}
# A text for each class of word, so that a mistyped line can be read as any other is.
_SAMPLES = {atoms.NUMBER: "1", atoms.LATIN: "a", atoms.COMMA: "،", atoms.SYMBOL: "*", atoms.STOP: "۔"}
_RECORD = struct.Struct("<iiif")


def packed(roots: Sequence[dict[str, Any]]) -> bytes:
    """Trees as LightGBM dumps them, in the layout of `wordseg_lm.model.trees`."""
    records: list[list[Any]] = []

    def add(node: dict[str, Any]) -> int:
        at = len(records)
        records.append([LEAF, 0, 0, node.get("leaf_value")])
        if "split_feature" in node:
            records[at] = [
                node["split_feature"],
                add(node["left_child"]),
                add(node["right_child"]),
                node["threshold"],
            ]
        return at

    for root in roots:
        first = add(root)
        for record in records[first:]:
            if record[0] == LEAF and root is not roots[-1]:
                record[1] = len(records)
    return b"".join(_RECORD.pack(*record) for record in records)


def _may_be_compound(decoder: Decoder, letters: str, bounds: set[int], edit: Edit) -> bool:
    """A writer may space or join the parts of a compound, or an affix and its stem, and neither is a slip."""
    [place, *others] = edit.added + edit.removed
    start, end = max(at for at in bounds if at < place), min(at for at in bounds if at > place)
    parts = letters[start:place], letters[place:end]
    if others or any(decoder.model.lexicon.typed(part).entry <= 0 or len(part) < 2 for part in parts):
        return False
    # Cleaning splits a corpus's solid compounds, so the gain of a cut cannot show that nobody writes one.
    return (bool(edit.added) or edit.gain < _BOTH_WRITTEN) and decoder.labeller.classifier.logit(
        *parts
    ) > _COMPOUND


def _in_context(decoder: Decoder, texts: Iterable[str]) -> Iterator[tuple[Line, Question]]:
    return decoder.judge.questions("".join(f"{text}\n" for text in texts))


def _repaired(decoder: Decoder, lines: Sequence[str]) -> Iterator[tuple[list[str], set[int]]]:
    """The words of each line, with its slips repaired and its compounds as they were written.

    With them is the index of each word after which a space was missing.
    """
    for line, (edits, slips) in _in_context(decoder, lines):
        verdict = decoder.judge.decide(line, edits, slips)
        breaks, typed = set(verdict.ends), {0, *line.ends}
        letters = "".join(STAND_INS[word.key] if word.is_class else word.key for word in verdict.words)
        for _, edit in verdict.accepted:
            if not (edit.added and edit.removed) and _may_be_compound(decoder, letters, typed | breaks, edit):
                breaks.symmetric_difference_update(edit.added + edit.removed)
        ends = sorted(breaks)
        words = [CLASSES.get(word := letters[start:end], word) for start, end in zip([0, *ends], ends)]
        yield words, {index for index, end in enumerate(ends) if end not in typed}


def _label(edit: Edit, breaks: set[int]) -> bool | None:
    """Whether an edit is right, or None if it is only a step on the way."""
    right = len(breaks.intersection(edit.added)) + len(set(edit.removed) - breaks)
    wrong = len(edit.added) + len(edit.removed) - right
    if wrong >= right:
        return False
    if len(edit.new) > 3 and right > 2 * wrong:  # a long run is better nearly right than left as it is
        return True
    start, end = edit.start, edit.start + sum(word.length for word in edit.new)
    return True if {start, *edit.added, end} == {0, *breaks}.intersection(range(start, end + 1)) else None


def _texts(sentences: Sequence[list[str]], chance: random.Random) -> Iterator[list[list[str]]]:
    """Runs of lines of many sizes, as users give them."""
    text, size, most = [], 0, chance.choice(_SIZES)
    for words in sentences:
        text.append(words)
        if (size := size + len(words)) >= most:
            yield text
            text, size, most = [], 0, chance.choice(_SIZES)
    yield text


def _with_names(
    lexicon: Lexicon, text: list[list[str]], names: Sequence[str], chance: random.Random
) -> list[list[str]]:
    """Some rare words give way to names. A text has a few, and comes back to them."""
    share, cast = chance.choice(_RENAMED) if names else 0, list[list[str]]()

    def renamed(word: str) -> list[str]:
        if word[0] == "<" or lexicon.typed(word).frequency > _RARE or chance.random() >= share:
            return [word]
        if not cast or chance.random() > _NAMED_AGAIN:
            name = full_name(names, word, chance)
            if len(name) > 2 and lexicon.typed("".join(name)).frequency > _RARE:
                return [word]  # lone letters that spell a common word are that word
            cast.append(name)
            return name
        return chance.choice(cast[-8:])[-1:]

    return [[new for word in words for new in renamed(word)] for words in text]


def _cost_of_missing(edit: Edit, typist: Typist, lines: int) -> float:
    """What it costs to miss a slip, where a wrong change costs 1. These were set on the development sets.

    With equal costs the judge would repair little in nearly clean text, and harm dirty text most.
    """
    if edit.removed and min(edit.new[0].entry, edit.new[-1].entry) < COMMON:
        cost = 0.2  # it makes a word that the word model lacks, of what may well be two names
    else:
        cost = 4.0 if edit.added and edit.removed else 1.0  # a displaced space spoils two words
    if typist.is_edited:
        return 0.3 * cost
    if edit.removed:
        return 1.8 * cost
    if lines <= _FEW_LINES:
        return 0.6
    return 35 if 0.01 <= typist.omitted <= 0.04 else 7


def _examples(
    decoder: Decoder, texts: Iterable[list[list[str]]], habits: Habits, chance: random.Random
) -> tuple[Any, ...]:
    features, labels, weights = array("f"), array("b"), array("f")
    for text in texts:
        typist = Typist.any(chance)
        mistyped = [with_slips(words, typist, habits, decoder.labeller.seams, chance) for words in text]
        lines = (" ".join([_SAMPLES.get(token, token) for token in tokens]) for tokens, _ in mistyped)
        for (tokens, breaks), (line, (edits, slips)) in zip(mistyped, _in_context(decoder, lines)):
            if not edits or [line.key(*span) for span in zip([0, *line.ends], line.ends)] != tokens:
                continue  # a letter may fold to another
            for edit, described in zip(edits, decoder.judge.described(line, line.words, edits, slips)):
                if (label := _label(edit, breaks)) is not None:
                    features.extend(described)
                    labels.append(label)
                    weights.append(_cost_of_missing(edit, typist, len(text)) if label else 1.0)
    return (
        np.frombuffer(features, np.float32).reshape(-1, len(NAMES)),
        np.frombuffer(labels, np.int8),
        np.frombuffer(weights, np.float32),
    )


def _fitted(
    model: Model, repaired: Sequence[tuple[list[str], set[int]]], names: Sequence[str], copies: int
) -> bytes:
    import lightgbm

    decoder, chance = Decoder(model, Options(level="written")), random.Random(copies)
    sentences = [words for words, _ in repaired]
    texts = _texts(sentences * copies, chance)
    names = unknown_names(model.lexicon, names, sentences, chance) + known_names(model)
    renamed = (_with_names(model.lexicon, text, names, chance) for text in texts)
    features, labels, weights = _examples(decoder, renamed, Habits(repaired), chance)
    if min(labels.sum(), len(labels) - labels.sum()) < _LEAST_SLIPS:
        raise InputError("the text is too short to fit a judge on; give 100,000 words of Urdu or more")
    settings = _BOOSTING | {"min_data_in_leaf": max(20, len(labels) // 3000)}
    booster = lightgbm.train(settings, lightgbm.Dataset(features, labels, weight=weights), _TREES)
    return packed([tree["tree_structure"] for tree in booster.dump_model()["tree_info"]])


def train_judge(model: Model, lines: Sequence[str], names: Collection[str], progress: Progress) -> bytes:
    """The contents of a model folder's file of trees. It replaces the trees of `model` as it goes."""
    if importlib.util.find_spec("lightgbm") is None:
        raise WordsegError("fitting a judge needs LightGBM; install the extra: pip install '.[judge]'")
    refused, accepted = {"leaf_value": -9.0}, {"leaf_value": 9.0}
    gain = NAMES.index("gain")
    trees = packed(
        [{"split_feature": gain, "threshold": _PLAIN_GAIN, "left_child": refused, "right_child": accepted}]
    )
    repeats = min(_MOST_REPEATS, 1 + _ENOUGH_WORDS // (1 + sum(len(line.split()) for line in lines)))
    for number, copies in enumerate(_COPIES, 1):
        progress.stage(f"Fitting the judge, round {number} of {len(_COPIES)}")
        model.trees = Trees(trees)
        repaired = list(_repaired(Decoder(model, Options(level="written")), lines))
        trees = _fitted(model, repaired, sorted(names), max(copies, repeats))
    return trees
