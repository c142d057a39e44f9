"""Fit the judge of typed text, on text that a model was not built from."""

import argparse
from collections.abc import Iterator

from lm_build.commands.options import add_skip_bad, add_temp, read_options, rewritten_model
from lm_build.corpus.sentences import corpus_paragraphs
from lm_build.training.copying import copy_model, weights_file
from lm_build.training.judge.fitting import (
    MOST_WORDS,
    SIMULATED_WORDS,
    UNLABELLED_WEIGHTS,
    TrainingText,
    train_judge,
)
from lm_build.training.judge.real_edits import digest, read_labels
from lm_build.training.judge.sheet import unsure_edits
from lm_build.workspace import Workspace, workspace
from wordseg_lm.errors import OptionError, note, warn
from wordseg_lm.files.atomic import output_file
from wordseg_lm.model import folder
from wordseg_lm.model.model import Model
from wordseg_lm.model.user_words import WordList, read_entries
from wordseg_lm.model.weights import DEFAULTS, judge_weights
from wordseg_lm.shell.arguments import add_encoding, add_kinds, whole_number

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
    add("--labels", action="append", default=[], metavar="FILE", help="labelled edits of TEXT; repeatable")
    add("--unsure", metavar="FILE", help="fit nothing, and write the unsure edits of TEXT, to be labelled")
    add(
        "--simulate",
        type=whole_number(1),
        default=SIMULATED_WORDS,
        metavar="N",
        help=f"how many words the simulated typists copy (default: {SIMULATED_WORDS:,})",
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


def _write_sheet(args: argparse.Namespace) -> None:
    if args.output:
        raise OptionError("--unsure writes a sheet, and fits no judge; drop -o")
    labels = read_labels(args.labels)
    with workspace(args.temp) as work, output_file(args.unsure) as sheet:
        rows = unsure_edits(Model(folder.path_of(args.model)), list(_lines(args, work)), labels)
        sheet.writelines(f"{row}\n".encode() for row in rows)


def run(args: argparse.Namespace) -> None:
    if args.unsure:
        _write_sheet(args)
        return
    names, labels = WordList.of(read_entries(args.names, args.encoding)).words, read_labels(args.labels)
    with workspace(args.temp) as work, rewritten_model(args.model, args.output) as (source, path):
        lines = list(_lines(args, work))
        if absent := len(labels.keys() - map(digest, lines)):
            warn(
                f"{absent:,} of the {len(labels):,} labelled lines are not in the text; "
                "give the text that was labelled"
            )
        weights = {**Model(source).weights, **judge_weights(DEFAULTS)}
        if not labels:
            weights |= UNLABELLED_WEIGHTS
        text = TrainingText(lines, names, labels)
        trees = train_judge(Model(source, (), weights), text, args.simulate, work.progress)
        copy_model(Model(source), path, {folder.JUDGE: trees, folder.WEIGHTS: weights_file(weights)})
