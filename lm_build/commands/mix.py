"""Mix n-gram models of any orders and vocabularies into one ARPA file, by linear interpolation."""

import argparse

from lm_build.backoff.mixing import Mixture
from lm_build.backoff.opening import open_trie
from lm_build.commands.options import add_temp
from lm_build.formats.binary_reader import export_arpa
from lm_build.ngrams.stream import TokenStream, read_tokens
from lm_build.workspace import workspace
from wordseg_lm.errors import OptionError, note, warn
from wordseg_lm.files.atomic import output_file
from wordseg_lm.formats.part import ReadOptions
from wordseg_lm.model.units import mismatch, units_of_words
from wordseg_lm.shell.arguments import add_encoding, add_output, positive_number

EXAMPLE = "lm-build mix news.arpa.gz speech.bin --tune held-out.txt -o mixed.arpa"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("models", nargs="+", metavar="MODEL", help="ARPA files, KenLM tries or model folders")
    add = parser.add_mutually_exclusive_group(required=True).add_argument
    add(
        "--weights",
        type=positive_number,
        nargs="+",
        metavar="W",
        help="a weight for each model; scaled to sum to 1",
    )
    add("--tune", metavar="TEXT", help="fit the weights on this tokenised text, which no model has seen")
    add_output(parser)
    add_encoding(parser)
    add_temp(parser)


def _check_units(names: list[str], units: list[str], text: TokenStream | None) -> None:
    """Warn if the models, or the tuning text, are not all of the same units."""
    for name, own in zip(names, units):
        if own != units[0]:
            warn(f"{name} is a model of {own}, and {names[0]} of {units[0]}; mix models of the same units")
    if text and (warning := mismatch(names[0], units[0], text.words)):
        warn(warning)


def run(args: argparse.Namespace) -> None:
    if len(args.models) < 2:
        raise OptionError("there is only one model; give two or more")
    if args.weights and len(args.weights) != len(args.models):
        raise OptionError(
            f"there are {len(args.models)} models and {len(args.weights)} weights; give one for each"
        )
    with workspace(args.temp) as work, output_file(args.output) as output:
        text = (
            read_tokens([args.tune], ReadOptions(args.encoding, kind="text"), False, work)
            if args.tune
            else None
        )
        models = [open_trie(path, work.progress) for path in args.models]
        _check_units(args.models, [units_of_words(model.words) for model in models], text)
        mixture = Mixture(models)
        work.progress.stage("Mixing")
        weights = mixture.fit(text) if text else [weight / sum(args.weights) for weight in args.weights]
        export_arpa(mixture.mixed(weights), output)
    if args.tune:
        note("fitted --weights " + " ".join(f"{weight:.4g}" for weight in weights))
