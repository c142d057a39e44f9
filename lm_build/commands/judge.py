"""Fit the judge of typed text, on text that a model was not built from."""

import argparse
from collections.abc import Iterator

from lm_build.commands.options import add_skip_bad, add_temp, read_options, rewritten_model
from lm_build.corpus.sentences import corpus_paragraphs
from lm_build.training.copying import copy_model
from lm_build.training.judge import MOST_WORDS, train_judge
from lm_build.workspace import Workspace, workspace
from wordseg_lm.errors import note
from wordseg_lm.model import folder
from wordseg_lm.model.model import Model
from wordseg_lm.model.user_words import WordList, read_entries
from wordseg_lm.shell.arguments import add_encoding, add_kinds

EXAMPLE = "lm-build judge my-model held-out/ -o judged-model"


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("model", metavar="DIR", help="a model folder, or bundled")
    add(
        "text",
        nargs="+",
        metavar="TEXT",
        help="typed Urdu that DIR has not seen; it may have slips of its own",
    )
    add(
        "--names", action="append", default=[], metavar="FILE", help="names that DIR lacks, to learn to spare"
    )
    add("-o", "--output", metavar="DIR", help="for the model with its new judge (default: DIR itself)")
    add_kinds(parser)
    add_encoding(parser)
    add_skip_bad(parser)
    add_temp(parser)


def _lines(args: argparse.Namespace, work: Workspace) -> Iterator[str]:
    size = 0
    for line in corpus_paragraphs(args.text, work, read_options(args)):
        if (size := size + len(line.split())) > MOST_WORDS:
            note(f"only the first {MOST_WORDS:,} words are used")
            return
        if line.strip():
            yield line


def run(args: argparse.Namespace) -> None:
    names = WordList.of(read_entries(args.names, args.encoding)).words
    with workspace(args.temp) as work, rewritten_model(args.model, args.output) as (source, path):
        trees = train_judge(Model(source), list(_lines(args, work)), names, work.progress)
        copy_model(Model(source), path, {folder.JUDGE: trees})
