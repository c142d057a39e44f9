"""Build a complete segmentation model from raw text, or around a word model that you have."""

import argparse
import gc

from lm_build.cleaning.corrections import LISTS, Corrections
from lm_build.cleaning.repairing import Repairer
from lm_build.commands.options import (
    add_corpus,
    add_smoothing,
    check_replaceable,
    quantisation_bits,
    read_options,
)
from lm_build.corpus.gold import read_gold
from lm_build.corpus.sentences import read_corpus
from lm_build.ngrams.estimation import Recipe
from lm_build.training.adaptation import adapt
from lm_build.training.assembly import Plan, Sources, assemble
from lm_build.training.preparation import clean
from lm_build.validation import comparison
from lm_build.validation.holding_out import MOST_HELD_WORDS, HeldOut
from lm_build.workspace import Workspace, workspace
from wordseg_lm.errors import OptionError, note
from wordseg_lm.files.atomic import output_folder
from wordseg_lm.model import folder
from wordseg_lm.model.channel import read_channel
from wordseg_lm.model.model import Model
from wordseg_lm.model.user_words import WordList, read_entries
from wordseg_lm.shell.arguments import number_where

EXAMPLE = "lm-build model corpus/ more.tar.xz --gold gold.txt --words names.txt -o my-model"
_SHARE = 0.2
_VALIDATION_SHARE = 0.05
_share = number_where(lambda value: 0 < value < 1, "a number between 0 and 1")
_validation_share = number_where(lambda value: 0 <= value <= 0.25, "a number from 0 to 0.25")


def configure(parser: argparse.ArgumentParser) -> None:
    add_corpus(parser, "*")
    add = parser.add_argument
    add("-o", "--output", required=True, metavar="DIR", help="the model folder; an earlier model is replaced")
    add("--people", action="append", default=[], metavar="FILE", help="as --words, for personal names")
    add("--word-model", metavar="FILE", help="use this ARPA file or KenLM binary; CORPUS is then optional")
    add(
        "--base",
        metavar="bundled|DIR",
        help="adapt this model to the corpus, in place of starting from nothing",
    )
    add(
        "--share",
        type=_share,
        metavar="S",
        help=f"the corpus's interpolation weight; the base has the rest (default: {_SHARE})",
    )
    add(
        "--validation-share",
        type=_validation_share,
        metavar="S",
        help=f"with --base, the share of the corpus that is held out to compare the two models on, up to "
        f"{MOST_HELD_WORDS:,} words; 0 trains on all of it (default: {_VALIDATION_SHARE})",
    )
    add(
        "--no-repair",
        action="store_true",
        help="count the corpus as it is spaced, without segmenting it first",
    )
    add(
        "--channel",
        metavar="FILE",
        help="the error model for `segment --mend`, from `lm-build channel` (default: Tesseract's)",
    )
    add("--judge", metavar="DIR", help="take the judge of this model folder, from `lm-build judge`")
    add(
        "--quantize",
        type=quantisation_bits,
        default=8,
        metavar="BITS",
        help="bits for each weight, 2 to 25 (default: 8)",
    )
    add("--exact", action="store_const", const=None, dest="quantize", help="do not quantise")
    add("--double-space", action="store_true", help="two space tokens between words, as in Akram's thesis")
    add_smoothing(parser)


def run(args: argparse.Namespace) -> None:
    if not args.corpus and not args.word_model:
        raise OptionError("there is nothing to build from; give a CORPUS, or --word-model FILE")
    if args.base and (args.word_model or args.double_space or not args.corpus):
        raise OptionError(
            "--base brings its own models; give a CORPUS, and no --word-model or --double-space"
        )
    if args.share and not args.base:
        raise OptionError("--share weighs the corpus against a base; add --base")
    if args.validation_share is not None and not args.base:
        raise OptionError("--validation-share holds out text to compare the model with a base on; add --base")
    recipe = Recipe(args.order, args.smoothing, args.beta, args.gamma, args.prune, args.discount_fallback)
    plan = Plan(
        recipe,
        args.quantize,
        2 if args.double_space else 1,
        args.word_model,
        args.channel,
        args.judge and folder.path_of(args.judge),
    )
    if args.channel:
        read_channel(args.channel)  # refuses a damaged one
    if plan.judge:
        folder.Files(plan.judge)  # refuses a damaged one
    check_replaceable(args.output)
    with (
        workspace(args.temp, args.memory) as work,
        output_folder(args.output, (*folder.OWNED, *LISTS)) as path,
    ):
        share = _VALIDATION_SHARE if args.validation_share is None else args.validation_share
        held_out, report = HeldOut(share, work) if args.base and share else None, []
        _build(path, plan, args, work, held_out)
        if held_out:
            work.progress.stage("Comparing with the base")
            report = comparison.report(folder.path_of(args.base), path, held_out.paragraphs)
        gc.collect()  # unmaps the models, since Windows cannot rename or remove a file that is open
    for line in report:
        note(line)


def _build(
    path: str, plan: Plan, args: argparse.Namespace, work: Workspace, held_out: HeldOut | None
) -> None:
    base = Model(folder.path_of(args.base)) if args.base else None
    gold, people = read_gold(args.gold, args.encoding), read_entries(args.people, args.encoding)
    entries = [*read_entries(args.words, args.encoding), *people]
    listed, given = WordList.of(entries), Corrections.read(args.lists) if args.lists else None
    corpus = None
    if args.corpus:
        # Edited lists are the user's own repair.
        repair = None if args.no_repair or given else Repairer(base.path if base else None, entries, work)
        raw = read_corpus(args.corpus, read_options(args), work, held_out.split if held_out else None, repair)
        listed.words |= repair.solid if repair else set()
        corpus = clean(raw, gold, listed, given, work)
    sources = Sources(corpus, gold, listed, WordList.of(people).words)
    if base:
        adapt(path, base, args.share or _SHARE, sources, plan, work)
    else:
        assemble(path, sources, plan, work)
