"""Builds the dictionary, and the spelling models for the words outside it."""

import os
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import Any

import sentencepiece

from lm_build.ngrams.estimation import Recipe
from lm_build.ngrams.stream import TokenStream
from lm_build.ngrams.units import train_pieces
from lm_build.training.double_array import double_array
from lm_build.training.ngram_files import write_model
from lm_build.workspace import Workspace
from wordseg_lm.model import folder
from wordseg_lm.model.entries import dictionary_entries, is_run_on
from wordseg_lm.model.ngrams import NgramModel
from wordseg_lm.script.letters import ALPHABET, NEVER_FIRST, is_joiner, is_urdu

_LETTER_ORDER, _PIECE_ORDER, _PIECES, _BITS = 5, 3, 2000, 8
_RECIPE = Recipe(smoothing="kneser-ney", discount_fallback=True)  # measures a little better on spellings
_SHORTEST_RARE = 3  # a shorter string that is seen once is a slip, and would split names
# Two words are likelier than a new one where their log10 probability is above this line.
_LIKELY_PHRASE, _BY_LETTER = -2.6, 0.65
_USUAL_WORD, _LONG = -3.6, 6  # such a word, with a rare one after it, in more than so many letters
_MAX_TYPES = 300_000


def _write_list(path: str, name: str, words: Iterable[str]) -> None:
    with open(os.path.join(path, name), "w", encoding="utf-8", newline="\n") as file:
        file.writelines(word + "\n" for word in sorted(sorted(words), key=len))


def _ends_in_case_marker(word: str, words: NgramModel) -> bool:
    return words.knows(word[-2:]) and is_run_on(word, words.log_probability(word[-2:]))


def likely_words(strings: Iterable[str], words: NgramModel) -> set[str]:
    """Return the strings that may well be words. Lists and a corpus's rarest tokens have many others."""
    plain = (word for word in strings if is_urdu(word) and len(word) >= _SHORTEST_RARE)
    return {word for word in plain if word[0] not in NEVER_FIRST and not _ends_in_case_marker(word, words)}


def run_together(
    rare: Collection[str], common: Collection[str], people: Collection[str], words: NgramModel
) -> set[str]:
    """Return the rare strings that are two words with the space left out. Lists of names have many."""
    fused = set()
    for word in rare:
        pairs = [(word[:end], word[end:]) for end in range(2, len(word) - 1) if not is_joiner(word[end - 1])]
        for pair in pairs:
            if all(part in common for part in pair):
                is_phrase = words.phrase(" ".join(pair)) > _LIKELY_PHRASE - _BY_LETTER * len(word)
            else:
                is_usual = pair[0] in common and words.phrase(pair[0]) > _USUAL_WORD
                is_phrase = is_usual and len(word) > _LONG and len(pair[1]) > 3 and pair[1] in rare
            is_full_name = word in people and all(len(p) > 3 and (p in common or p in rare) for p in pair)
            if is_phrase or is_full_name:
                fused.add(word)
    return fused


def write_dictionary(path: str, common: Collection[str], rare: Collection[str], words: NgramModel) -> None:
    """Write the two word lists and their trie into the folder `path`."""
    rare = set(rare).difference(common)
    _write_list(path, folder.WORDS, common)
    _write_list(path, folder.RARE_WORDS, rare)
    entries = dictionary_entries(common, rare, words)
    commonest_first = sorted(entries, key=lambda word: (word in rare, -words.phrase(word), word))
    with open(os.path.join(path, folder.TRIE), "wb") as file:
        file.write(double_array({word: entries[word] for word in commonest_first}))


def write_spelling(path: str, scores: Mapping[str, float], work: Workspace) -> dict[str, Any]:
    """Write the character and subword models, and return their settings.

    They are trained on the types with the highest `scores`. Each counts once, since a new word is like the
    rare words and not like the common ones.
    """
    words = sorted(sorted(scores, key=lambda word: (-scores[word], word))[:_MAX_TYPES])
    words.append(ALPHABET)  # no letter is unknown, however small the corpus
    work.progress.stage("Training the spelling model")
    pieces = train_pieces(dict.fromkeys(words, 1), _PIECES)
    with open(os.path.join(path, folder.PIECES), "wb") as file:
        file.write(pieces)
    cut = sentencepiece.SentencePieceProcessor(model_proto=pieces).encode_as_pieces
    models = (
        ("letters", map(list, words), _LETTER_ORDER, folder.LETTER_MODEL),
        ("pieces", map(cut, words), _PIECE_ORDER, folder.PIECE_MODEL),
    )
    return {
        name: write_model(
            TokenStream.of(spelt, work),
            replace(_RECIPE, order=order),
            _BITS,
            os.path.join(path, file_name),
            work,
            is_small=True,
        )
        for name, spelt, order, file_name in models
    }
