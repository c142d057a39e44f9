"""Generate foreign words and inflections that a model's corpus lacks, and add them to the model."""

import argparse

from lm_build.commands.options import add_temp, rewritten_model
from lm_build.training.copying import copy_model
from lm_build.training.supplement import supplement_files
from lm_build.workspace import workspace
from wordseg_lm.model.model import Model
from wordseg_lm.model.user_words import WordList, read_entries
from wordseg_lm.shell.arguments import add_encoding

EXAMPLE = "lm-build supplement my-model --words web-words.txt -o larger-model"


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("model", metavar="DIR", help="a model folder, or bundled")
    add(
        "--words",
        action="append",
        default=[],
        metavar="FILE",
        help="a list of words that may have misspelt and fused ones; repeatable",
    )
    add("-o", "--output", metavar="DIR", help="for the model with its new supplement (default: DIR itself)")
    add_encoding(parser)
    add_temp(parser)


def run(args: argparse.Namespace) -> None:
    listed = WordList.of(read_entries(args.words, args.encoding)).words
    with workspace(args.temp) as work, rewritten_model(args.model, args.output) as (source, path):
        model = Model(source)
        copy_model(model, path, supplement_files(model, listed, work))
