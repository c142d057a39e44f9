"""Write one of a model's n-gram models as an ARPA file, for use elsewhere."""

import argparse
import os

from lm_build.formats.binary_reader import export_arpa, is_binary, read_trie
from wordseg_lm.errors import InputError
from wordseg_lm.model import folder
from wordseg_lm.model.ngrams import NgramModel
from wordseg_lm.writing.atomic import output_file

EXAMPLE = "lm-build export -o urdu.arpa.gz"
_FILES = {
    "words": folder.WORD_MODEL,
    "ligatures": folder.LIGATURE_MODEL,
    "letters": folder.LETTER_MODEL,
    "pieces": folder.PIECE_MODEL,
}


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("model", nargs="?", default=folder.BUNDLED, metavar="DIR", help="or a KenLM trie (default: bundled)")
    add("--units", choices=_FILES, default="words", help="which of its models (default: words)")
    add("--binary", action="store_true", help="write the KenLM binary, not ARPA")
    add("-o", "--output", metavar="FILE", help="where to write (default: standard output)")


def run(args: argparse.Namespace) -> None:
    path = args.model
    if not os.path.isfile(path):
        folder.read_manifest(path)
        path = os.path.join(path, _FILES[args.units])
    if not is_binary(path):
        raise InputError(f"{path}: is not a KenLM binary; give one, or a model folder")
    NgramModel(path)  # refuses a damaged one
    with output_file(args.output) as output, open(path, "rb") as binary:
        if args.binary:
            output.writelines(iter(lambda: binary.read(1 << 20), b""))
        else:
            export_arpa(read_trie(path), output)
