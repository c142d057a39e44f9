"""Fit the weights of a model's search on gold text."""

import argparse
import gc

from lm_build.commands.options import check_replaceable
from lm_build.training.copying import copy_with_weights
from lm_build.training.tuning import Tuner, read_sets
from wordseg_lm.errors import OptionError, note
from wordseg_lm.files.atomic import output_folder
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
        help="as `wordseg-lm evaluate` takes, and not text that DIR was built from",
    )
    add("--mend", action="store_true", help="also fit the weights of mending on any OCR pairs, which is slow")
    add("-o", "--output", metavar="DIR", help="for the tuned model (default: DIR itself)")
    add_encoding(parser)


def _tune(source: str, path: str, args: argparse.Namespace) -> str:
    model = Model(source)
    tuner = Tuner(
        source, [found for gold in args.gold for found in read_sets(gold, args.encoding, model, args.mend)]
    )
    before = tuner.errors()
    with Progress() as progress:
        tuner.fit(progress)
    copy_with_weights(model, tuner.weights, path)
    moved = [f"{name} {value:g}" for name, value in tuner.weights.items() if value != model.weights[name]]
    return f"{before:,.0f} errors before and {tuner.errors():,.0f} after; moved: {', '.join(moved) or 'none'}"


def run(args: argparse.Namespace) -> None:
    source = folder.path_of(args.model)
    if source != args.model and not args.output:
        raise OptionError("the bundled model is not changed in place; give -o a folder for the tuned one")
    folder.read_manifest(source)
    check_replaceable(args.output or source)
    with output_folder(args.output or source, folder.OWNED) as path:
        summary = _tune(source, path, args)
        gc.collect()  # unmaps the models, since Windows cannot rename a folder whose files are open
    note(summary)
