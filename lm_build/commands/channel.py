"""Learn what a recogniser confuses, for `wordseg-lm segment --mend --channel`."""

import argparse
from collections.abc import Iterator

from lm_build.channel.counting import confusions
from lm_build.workspace import Workspace, cores, workspace
from wordseg_lm import Segmenter
from wordseg_lm.errors import InputError
from wordseg_lm.evaluation.columns import warn_if_swapped
from wordseg_lm.files.atomic import output_file
from wordseg_lm.files.destinations import input_files
from wordseg_lm.files.source import Source
from wordseg_lm.files.sources import display_name, read_lines
from wordseg_lm.formats.kinds import text_of
from wordseg_lm.formats.part import Request
from wordseg_lm.model import folder
from wordseg_lm.model.channel import LONGEST, Confusion, channel_lines
from wordseg_lm.model.model import Model
from wordseg_lm.pool import ordered_map
from wordseg_lm.shell.arguments import add_encoding, add_output, whole_number

EXAMPLE = "lm-build channel pairs.tsv -o ours.channel"
_PASSAGE_LINES = 10  # lines that are mended together


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", metavar="PAIRS", help="OCR output, a tab and the true text on each line")
    add("--unlabelled", action="store_true", help="the files are OCR output alone; learn from mending it")
    add(
        "--rounds",
        type=whole_number(1, 20),
        default=2,
        metavar="N",
        help="with --unlabelled, how often to mend and count (default: 2)",
    )
    add("--model", metavar="DIR", help="the model to start from and to mend with (default: bundled)")
    add("--alone", action="store_true", help="do not add that model's own counts; for very many pairs")
    add(
        "--longest",
        type=whole_number(1, LONGEST),
        default=LONGEST,
        metavar="N",
        help=f"the most characters in one confusion (default: {LONGEST})",
    )
    add_output(parser)
    add_encoding(parser)


def _pairs(path: str, encoding: str | None, model: Model) -> list[tuple[str, str]]:
    """Read a file's pairs of OCR output and true text."""
    pairs = []
    for number, line in enumerate(read_lines(path, encoding), 1):
        reading, tab, truth = line.partition("\t")
        if tab and "\t" not in (truth := truth.rstrip()):
            pairs.append((reading, truth))
        elif line.strip():
            raise InputError(
                f"{display_name(path)}, line {number}: expected a reading, one tab and its truth; "
                "for readings alone, add --unlabelled"
            )
    warn_if_swapped(display_name(path), model.lexicon, pairs)
    return pairs


def _passages(paths: list[str], encoding: str | None) -> Iterator[str]:
    """Yield the files' text a few lines at a time."""
    for block in (block for path in paths for block in text_of(Source.at(path, encoding), Request())):
        lines = block.splitlines()
        yield from (
            "\n".join(lines[start : start + _PASSAGE_LINES]) for start in range(0, len(lines), _PASSAGE_LINES)
        )


def _learn(paths: list[str], args: argparse.Namespace, work: Workspace) -> list[Confusion]:
    """Count the confusions in labelled pairs or, by self-training, in OCR output alone."""
    model = Model(args.model and folder.path_of(args.model))
    prior = [] if args.alone else model.channel()
    if not args.unlabelled:
        labelled = (pair for name in paths for pair in _pairs(name, args.encoding, model))
        return confusions(labelled, args.longest, prior)
    path: str | None = None  # the first round mends with the model's own channel
    passages = list(_passages(paths, args.encoding))
    for number in range(1, args.rounds + 1):
        work.progress.stage(f"Mending, round {number}", len(passages))
        pairs, segmenter = [], Segmenter(model.path, mend=True, channel=path, level="morpheme")
        for pair in zip(passages, ordered_map(segmenter.segment, passages, cores(), read_ahead=False)):
            pairs.append(pair)
            work.progress.advance(1)
        learnt = confusions(pairs, args.longest, prior)
        if not learnt:
            break
        with open(path := work.path("channel"), "w", encoding="utf-8") as file:
            file.writelines(channel_lines(learnt))
    return learnt


def run(args: argparse.Namespace) -> None:
    paths = input_files(args.files, args.output, args.encoding)
    with workspace() as work, output_file(args.output) as output:
        if not (learnt := _learn(paths, args, work)):
            raise InputError(
                f"{display_name(paths[0])}: has no Urdu text; give a recogniser's readings of some"
            )
        output.write("".join(channel_lines(learnt)).encode())
