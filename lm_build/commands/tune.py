"""Fit the weights of a model's search on gold text."""

import argparse

from lm_build.commands.options import rewritten_model
from lm_build.training.copying import copy_model, weights_file
from lm_build.training.tuning import Tuner, read_sets
from wordseg_lm.errors import note
from wordseg_lm.files.progress import Progress
from wordseg_lm.model import folder
from wordseg_lm.model.model import Model
from wordseg_lm.shell.arguments import add_encoding

EXAMPLE = "lm-build tune my-model gold.txt ocr-pairs.tsv"


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("model", metavar="DIR", help="a model folder, or bundled")
    add(
        "gold",
        nargs="+",
        metavar="GOLD",
        help="gold files, as for `wordseg-lm evaluate`, of text that DIR was not built from",
    )
    add("--mend", action="store_true", help="also fit the weights of mending on any OCR pairs, which is slow")
    add("-o", "--output", metavar="DIR", help="where to write the tuned model (default: DIR itself)")
    add_encoding(parser)


def _tune(source: str, path: str, args: argparse.Namespace) -> str:
    """Write the tuned copy of the model `source` into `path`, and return a summary."""
    model = Model(source)
    tuner = Tuner(
        source,
        [gold_set for gold in args.gold for gold_set in read_sets(gold, args.encoding, model, args.mend)],
    )
    before = tuner.errors()
    with Progress() as progress:
        tuner.fit(progress)
    copy_model(model, path, {folder.WEIGHTS: weights_file(tuner.weights)})
    moved = [f"{name} {value:g}" for name, value in tuner.weights.items() if value != model.weights[name]]
    return f"{before:,.0f} errors before and {tuner.errors():,.0f} after; moved: {', '.join(moved) or 'none'}"


def run(args: argparse.Namespace) -> None:
    with rewritten_model(args.model, args.output) as (source, path):
        summary = _tune(source, path, args)
    note(summary)
