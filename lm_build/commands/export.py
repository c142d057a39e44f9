"""Write one of a model's n-gram models as an ARPA file, for use elsewhere."""

import argparse
import shutil

from lm_build.backoff.normalising import set_unknown
from lm_build.backoff.opening import open_trie
from lm_build.formats.binary_reader import export_arpa, packing_of, read_trie
from lm_build.formats.binary_writer import Packing, write_binary
from wordseg_lm.errors import InputError
from wordseg_lm.files.atomic import output_file
from wordseg_lm.files.progress import Progress
from wordseg_lm.model import folder
from wordseg_lm.model.binaries import is_binary
from wordseg_lm.model.ngrams import NgramModel
from wordseg_lm.shell.arguments import number_where

EXAMPLE = "lm-build export --unk -10 -o urdu.arpa.gz"
_FILES = {
    "words": folder.WORD_MODEL,
    "ligatures": folder.LIGATURE_MODEL,
    "letters": folder.LETTER_MODEL,
    "pieces": folder.PIECE_MODEL,
}
_log10 = number_where(lambda value: -99 <= value < 0, "a log10 probability from -99 to below 0, such as -10")


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "model",
        nargs="?",
        default=folder.BUNDLED,
        metavar="DIR",
        help="a model folder or a KenLM trie (default: bundled)",
    )
    add("--units", choices=_FILES, default="words", help="which of its models (default: words)")
    add(
        "--unk",
        type=_log10,
        metavar="LOG10",
        help="the log10 probability of <unk>; a decoder wants about -10",
    )
    add("--binary", action="store_true", help="write the KenLM binary, not ARPA")
    add("-o", "--output", metavar="FILE", help="where to write (default: standard output)")


def run(args: argparse.Namespace) -> None:
    path = folder.model_file(args.model, _FILES[args.units])
    if args.unk is None and not is_binary(path):
        raise InputError(f"{path}: is not a KenLM binary; give one, or a model folder")
    with Progress() as progress, output_file(args.output) as output:
        if args.unk is None:
            NgramModel(path)  # refuses a damaged one
            if args.binary:
                with open(path, "rb") as binary:
                    return shutil.copyfileobj(binary, output)
            return export_arpa(read_trie(path), output)
        trie = open_trie(path, progress)
        set_unknown(trie, args.unk)
        packing = packing_of(path) if is_binary(path) else Packing()
        return write_binary(trie, output, packing) if args.binary else export_arpa(trie, output)
