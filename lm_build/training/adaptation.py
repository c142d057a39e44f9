"""Adapts a model to a domain, by interpolating its n-gram models with those of a new corpus."""

import os
from typing import Any

from lm_build.backoff.mixing import Mixture
from lm_build.backoff.opening import open_trie
from lm_build.formats.binary_reader import export_arpa
from lm_build.formats.binary_writer import Packing, convert
from lm_build.training.assembly import Plan, Sources, estimate_ligatures, estimate_words
from lm_build.training.copying import copy_judge, copy_parts, write_channel, write_json
from lm_build.training.vocabulary import likely_words, run_together, write_dictionary
from lm_build.workspace import Workspace
from wordseg_lm.model import folder
from wordseg_lm.model.model import Model
from wordseg_lm.model.ngrams import NgramModel

_KEPT = (
    folder.LETTER_MODEL,
    folder.PIECE_MODEL,
    folder.PIECES,
    folder.EDGES,
    folder.AFFIXES,
    folder.CHANNEL,
    folder.VARIANTS,
)


def _mix(
    path: str, name: str, base: Model, in_domain: str, share: float, plan: Plan, work: Workspace
) -> None:
    """Write the n-gram model `name`, as the base's interpolated with `in_domain`, whose weight is `share`."""
    models = [open_trie(file, work.progress) for file in (os.path.join(base.path, name), in_domain)]
    work.progress.stage("Mixing")
    with open(arpa := work.path("mixed.arpa"), "wb") as file:
        export_arpa(Mixture(models).mixed([1 - share, share]), file)
    del models
    with open(os.path.join(path, name), "wb") as file:
        convert(arpa, file, Packing(plan.bits), work.progress)
    os.remove(arpa)


def adapt(path: str, base: Model, share: float, sources: Sources, plan: Plan, work: Workspace) -> None:
    """Fill an empty folder, with interpolated n-grams, both dictionaries, and the base's other parts."""
    corpus, gold, listed, people = sources
    assert corpus is not None
    in_domain, unquantised = (
        work.path("own.bin"),
        plan._replace(bits=None, space_tokens=base.manifest["space_tokens"]),
    )
    manifest: dict[str, Any] = {name: base.manifest.get(name) for name in ("letters", "pieces")}
    manifest["words"], seen = estimate_words(in_domain, corpus, gold, unquantised, work, base)
    _mix(path, folder.WORD_MODEL, base, in_domain, share, plan, work)
    words = NgramModel(os.path.join(path, folder.WORD_MODEL))
    manifest |= estimate_ligatures(in_domain := work.path("own.bin"), corpus.words, unquantised, work)
    _mix(path, folder.LIGATURE_MODEL, base, in_domain, share, plan, work)
    for name in ("words", "ligatures"):
        manifest[name]["quantize"] = plan.bits

    common, rare = (set(base.files.lines(name)) for name in (folder.WORDS, folder.RARE_WORDS))
    common |= {
        word for word in seen - corpus.fragments if word in words.kenlm and word not in base.words.kenlm
    }
    added = likely_words(listed.words - common, words)
    write_dictionary(path, common, rare | added - run_together(added, common, people, words), words)
    copy_parts(base, _KEPT, path)
    copy_judge(Model(plan.judge) if plan.judge else base, base.weights, path)
    if plan.channel:
        write_channel(path, plan.channel)
    pairs = dict.fromkeys(
        map(" ".join, sorted(listed.compounds | listed.bound)), base.labels["weights"].get("listed", 0.0)
    )
    respellings = {word: " ".join(parts) for word, parts in sorted(corpus.respellings.items())}
    labels = {"pairs": pairs | base.labels["pairs"], "people": sorted({*base.labels["people"], *people})}
    write_json(path, folder.LABELLER, base.labels | labels)
    write_json(path, folder.RESPELLINGS, respellings | base.respellings)
    corpus.corrections.write(path)
    manifest["corpus"] = {"tokens": len(corpus.parts), "gold_sentences": len(gold.sentences)}
    folder.write_manifest(path, manifest | {"base": {"signature": base.signature, "weight": 1 - share}})
