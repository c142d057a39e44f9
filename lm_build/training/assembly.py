"""Assembles a complete model folder, from a cleaned corpus or round an existing word model."""

import os
import shutil
from collections.abc import Collection
from dataclasses import replace
from typing import Any, NamedTuple

from lm_build.corpus.gold import Gold
from lm_build.formats.binary_reader import binary_words
from lm_build.formats.binary_writer import Packing, convert
from lm_build.ngrams.estimation import Recipe
from lm_build.ngrams.stream import TokenStream
from lm_build.training.affixes import train_affixes
from lm_build.training.clusters import train_clusters
from lm_build.training.copying import copy_judge, copy_parts, write_channel, write_json, write_part
from lm_build.training.edges import train_edges
from lm_build.training.labels import attested_people, learn_labels
from lm_build.training.ngram_files import write_model
from lm_build.training.preparation import Cleaned
from lm_build.training.seams import find_seams
from lm_build.training.variants import find_variants
from lm_build.training.vocabulary import likely_words, run_together, write_dictionary, write_spelling
from lm_build.workspace import Workspace
from wordseg_lm.decoding.labelling.classifier import Classifier
from wordseg_lm.errors import InputError
from wordseg_lm.model import folder
from wordseg_lm.model.binaries import is_binary
from wordseg_lm.model.model import Model
from wordseg_lm.model.ngrams import NgramModel
from wordseg_lm.model.user_words import WordList
from wordseg_lm.model.weights import DEFAULTS
from wordseg_lm.script.atoms import UNKNOWN
from wordseg_lm.script.letters import is_urdu, word_key
from wordseg_lm.script.ligatures import SPACE, ligature_tokens

_LIGATURE_ORDER = 3
_ENOUGH_TOKENS = 2_000_000
_MIN_STEM_LOG_PROBABILITY = -6.0  # log10 probability; a rarer string may be a piece of a broken word


class Sources(NamedTuple):
    """The data that a model is built from."""

    corpus: Cleaned | None
    gold: Gold
    listed: WordList
    people: Collection[str]


class Plan(NamedTuple):
    """The settings of a build."""

    recipe: Recipe
    bits: int | None = 8
    space_tokens: int = 1
    word_model: str | None = None  # an ARPA file or a binary to use as it is
    channel: str | None = None  # in place of the bundled one
    judge: str | None = None  # the model folder whose judge is taken, if not the bundled one


def estimate_words(
    path: str, corpus: Cleaned, gold: Gold, plan: Plan, work: Workspace, base: Model | None = None
) -> tuple[dict[str, Any], set[str]]:
    """Write the word model, and return its settings and all the corpus's Urdu words.

    A word that is seen once counts as <unk>, so that the model learns where new words occur.
    """
    stream = corpus.parts.extended(
        ([part for word in words for part in word] for words in gold.sentences), work
    )
    counts = stream.counts()
    singletons = {
        word for word, count in counts.items() if count == 1 and is_urdu(word) and not gold.parts[word]
    }
    if 4 * len(singletons) > len(stream):  # in so small a corpus they are most of what is known
        singletons = set()
    if base:
        singletons = {word for word in singletons if not base.lexicon.in_word_model(word)}
    stream = stream.mapped(lambda word: [UNKNOWN if word in singletons else word], work)
    return write_model(stream, plan.recipe, plan.bits, path, work), {word for word in counts if is_urdu(word)}


def _adopt_words(path: str, source: str, plan: Plan, work: Workspace) -> dict[str, Any]:
    """Write an existing word model as a binary, and return its entry in the manifest."""
    if is_binary(source):
        NgramModel(source)  # refuses a damaged one, by its own name
        shutil.copyfile(source, path)
    else:
        with open(path, "wb") as file:
            convert(source, file, Packing(plan.bits), work.progress)
    return {"source": os.path.basename(source)}


def estimate_ligatures(path: str, words: TokenStream | None, plan: Plan, work: Workspace) -> dict[str, Any]:
    """Write the ligature model, or with no corpus the bundled one. Return its entries in the manifest."""
    if words is None:
        manifest = folder.read_manifest(folder.BUNDLED)
        shutil.copyfile(os.path.join(folder.BUNDLED, folder.LIGATURE_MODEL), path)
        return {"space_tokens": manifest["space_tokens"], "ligatures": {"source": "the bundled model"}}
    stream = words.mapped(lambda word: ligature_tokens([word]), work, [SPACE] * plan.space_tokens)
    recipe = replace(Recipe(_LIGATURE_ORDER), prune=plan.recipe.prune[:_LIGATURE_ORDER])
    return {
        "space_tokens": plan.space_tokens,
        "ligatures": write_model(stream, recipe, plan.bits, path, work),
    }


def _write_context_models(
    path: str,
    corpus: Cleaned | None,
    gold: Gold,
    model: NgramModel,
    labels: dict[str, Any],
    names: set[str],
    work: Workspace,
) -> None:
    """Write the boundary model, the affix tables, the variant spellings and the word clusters.

    A small corpus gives worse ones, so it keeps those of the bundled model and the judge's clusters.
    """
    if corpus is None or len(corpus.parts) < _ENOUGH_TOKENS:
        copy_parts(Model(), (folder.EDGES, folder.AFFIXES, folder.VARIANTS), path)
        return
    work.progress.stage("Learning where words end")
    write_part(path, folder.EDGES, train_edges(corpus.parts, gold, sorted(names)))
    classifier = Classifier(model, labels["weights"], labels["pairs"])
    write_json(path, folder.AFFIXES, train_affixes(corpus.parts, model, classifier))
    write_json(path, folder.VARIANTS, find_variants(corpus.neighbours))
    work.progress.stage("Clustering words")
    write_part(path, folder.CLUSTERS, train_clusters(corpus.neighbours))


def assemble(path: str, sources: Sources, plan: Plan, work: Workspace) -> None:
    """Fill an empty folder. There must be a corpus, a word model, or both."""
    corpus, gold, listed, people = sources
    words_path, seen = os.path.join(path, folder.WORD_MODEL), set[str]()
    if plan.word_model:
        settings = _adopt_words(words_path, plan.word_model, plan, work)
    else:
        assert corpus is not None
        settings, seen = estimate_words(words_path, corpus, gold, plan, work)
    model = NgramModel(words_path)
    fragments = corpus.fragments if corpus else set()
    common = {
        word for word in binary_words(words_path) if is_urdu(word) and word_key(word) == word
    } - fragments
    if not common:
        source = plan.word_model or "the corpus"
        raise InputError(f"{source}: leaves no Urdu words; give more Urdu text, in NFC")
    fused = corpus.corrections.insertion.keys() - seen if corpus else set()
    rare = likely_words((seen | listed.words) - fragments - common - fused, model)
    rare -= run_together(rare, common, people, model)
    if corpus:
        rare |= corpus.joined - common
    write_dictionary(path, common, rare, model)
    log_probabilities = dict.fromkeys(rare, -99.0) | {word: model.phrase(word) for word in common}
    manifest = {"words": settings, **write_spelling(path, log_probabilities, work)}
    manifest |= estimate_ligatures(
        os.path.join(path, folder.LIGATURE_MODEL), corpus.words if corpus else None, plan, work
    )

    labels = corpus.labels if corpus else learn_labels(gold, model, listed.compounds | listed.bound)
    stems = {word for word in common if log_probabilities[word] > _MIN_STEM_LOG_PROBABILITY}
    compounds, neighbours = (corpus.compounds, corpus.neighbours) if corpus else ({}, None)
    for name, seams in find_seams(common | rare, stems, gold, compounds, neighbours).items():
        labels[name] = labels.get(name, {}) | seams
    if corpus:
        labels["bound"] = sorted(map(" ".join, corpus.corrections.binding))
        labels["people"] = attested_people(corpus.neighbours, people) or labels["people"]
        respellings = {word: " ".join(parts) for word, parts in sorted(corpus.respellings.items())}
        manifest["corpus"] = {"tokens": len(corpus.parts), "gold_sentences": len(gold.sentences)}
        corpus.corrections.write(path)
    else:
        respellings = Model().respellings
    copy_judge(Model(plan.judge), DEFAULTS, path)  # first, since a large corpus replaces the judge's clusters
    _write_context_models(path, corpus, gold, model, labels, rare & listed.words, work)
    if plan.channel:
        write_channel(path, plan.channel)
    else:
        shutil.copyfile(os.path.join(folder.BUNDLED, folder.CHANNEL), os.path.join(path, folder.CHANNEL))
    write_json(path, folder.LABELLER, {"bound": [], **labels})
    write_json(path, folder.RESPELLINGS, respellings)
    folder.write_manifest(path, manifest)
