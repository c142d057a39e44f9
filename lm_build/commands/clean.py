"""Write the cleaned, tokenised corpus, and the corrections as lists that you can edit."""

import argparse
import os

from lm_build.cleaning.corrections import Corrections
from lm_build.commands.options import add_corpus, read_options
from lm_build.corpus.gold import read_gold
from lm_build.corpus.sentences import read_corpus
from lm_build.training.preparation import clean
from lm_build.workspace import workspace
from wordseg_lm.files.atomic import output_file
from wordseg_lm.model.user_words import WordList, read_entries

EXAMPLE = "lm-build clean corpus/ -o clean.txt --write-lists lists/"


def configure(parser: argparse.ArgumentParser) -> None:
    add_corpus(parser, "+")
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="where to write the text (default: standard output)"
    )
    parser.add_argument(
        "--write-lists", metavar="DIR", help="where to write the three lists (default: FILE.lists, with -o)"
    )


def run(args: argparse.Namespace) -> None:
    gold, listed = read_gold(args.gold, args.encoding), WordList.of(read_entries(args.words, args.encoding))
    edited_lists = Corrections.read(args.lists) if args.lists else None
    lists_beside_output = (
        args.output not in (None, "-") and not args.output.startswith("/dev/") and not edited_lists
    )
    lists = args.write_lists or (f"{args.output}.lists" if lists_beside_output else None)
    with workspace(args.temp, args.memory) as work, output_file(args.output) as output:
        cleaned = clean(
            read_corpus(args.corpus, read_options(args), work),
            gold,
            listed,
            edited_lists,
            work,
        )
        work.progress.clear()
        if lists:
            os.makedirs(lists, exist_ok=True)
            cleaned.corrections.write(lists)
        output.writelines((" ".join(sentence) + "\n").encode() for sentence in cleaned.words.sentences())
