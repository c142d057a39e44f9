"""Cleans a corpus as the papers do, but finds the lists of corrections that they wrote by hand."""

from dataclasses import dataclass
from typing import Any

from lm_build.cleaning.broken import broken_words
from lm_build.cleaning.corrections import Corrections
from lm_build.cleaning.fused import FusedWords
from lm_build.cleaning.neighbours import Neighbours
from lm_build.corpus.gold import Gold
from lm_build.ngrams.estimation import Recipe
from lm_build.ngrams.stream import TokenStream
from lm_build.training.labels import bound_pairs, learn_labels
from lm_build.training.ngram_files import write_model
from lm_build.workspace import Workspace
from wordseg_lm.model.ngrams import NgramModel
from wordseg_lm.model.user_words import WordList
from wordseg_lm.script.letters import ZWNJ


@dataclass
class Cleaned:
    """A corpus with its spacing corrected, and what was learnt on the way."""

    parts: TokenStream  # split at every break
    words: TokenStream  # with a ZWNJ between a root and its affix
    neighbours: Neighbours  # of `parts`
    corrections: Corrections
    compounds: dict[str, int]  # those that are often written solid, with the place of the seam
    respellings: dict[str, tuple[str, ...]]
    labels: dict[str, Any]
    fragments: set[str]  # pieces of broken words; any that is left in the corpus is no word
    joined: set[str]  # compounds that the corpus mostly spaces, but also writes as one ligature


def _split_at_zwnj(stream: TokenStream, work: Workspace) -> TokenStream:
    return stream.mapped(lambda word: word.split(ZWNJ), work)


def clean(
    raw: TokenStream, gold: Gold, listed: WordList, given: Corrections | None, work: Workspace
) -> Cleaned:
    """Correct a corpus's spacing and bind its affixes. `given` corrections replace those it would find."""
    work.progress.stage("Finding fused and broken words")
    parts = _split_at_zwnj(raw, work)
    neighbours = Neighbours(parts)
    fused = FusedWords(neighbours, gold, listed.words)
    (splits, compounds), respellings = fused.find(), fused.respellings()
    broken, fragments = broken_words(neighbours, gold)
    joined = fused.joined_compounds(splits)
    compounds |= joined
    corrections = given or Corrections(splits, broken)
    del fused, neighbours
    parts = corrections.respaced(parts, work)

    bigrams = work.path("bigrams.bin")
    write_model(parts, Recipe(order=2), None, bigrams, work)
    work.progress.stage("Learning to label breaks")
    model, neighbours = NgramModel(bigrams), Neighbours(parts)
    labels = learn_labels(gold, model, listed.compounds | listed.bound)
    if given is None:
        corrections.binding = bound_pairs(neighbours, model, labels)
    return Cleaned(
        parts,
        corrections.bound(parts, work),
        neighbours,
        corrections,
        compounds,
        respellings,
        labels,
        fragments,
        set(joined),
    )
