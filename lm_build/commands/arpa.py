"""Estimate an n-gram model from tokenised text in any language."""

import argparse
import os

from lm_build.commands.options import add_resources, add_skip_bad, add_smoothing, read_options
from lm_build.ngrams import units
from lm_build.ngrams.estimation import ENGINES, Recipe, write_arpa
from lm_build.ngrams.stream import MARKERS, TokenStream, read_tokens, read_vocabulary
from lm_build.workspace import Workspace, workspace
from wordseg_lm.errors import OptionError, note, warn
from wordseg_lm.files.atomic import output_file
from wordseg_lm.files.sources import STDIN
from wordseg_lm.model.opening import open_pieces
from wordseg_lm.model.units import UNITS
from wordseg_lm.script.ligatures import SPACE
from wordseg_lm.shell.arguments import add_files, add_ids, add_kinds, whole_number

EXAMPLE = "lm-build arpa corpus.txt.gz --order 4 --prune 0 0 1 --memory 2G -o words.arpa.gz"
IN_KENLM = "lm-build lmplz"
_PIECES = 4000


def configure(parser: argparse.ArgumentParser) -> None:
    add_files(parser, "text with one sentence on each line")
    add_kinds(parser)
    add_skip_bad(parser)
    add_smoothing(parser)
    add = parser.add_argument
    add("--vocab-size", type=whole_number(1), metavar="N", help="keep only the N commonest tokens")
    add("--vocab", metavar="FILE", help="keep only the tokens in this file")
    add(
        "--skip-symbols",
        action="store_true",
        help="drop <s> and </s> inside a line, which are otherwise an error",
    )
    add_ids(parser)
    add("--units", choices=UNITS, default="words", help="what to count (default: words)")
    add(
        "--space-token",
        default=SPACE,
        metavar="TOKEN",
        help=f"with letters or ligatures, the token between words (default: {SPACE})",
    )
    add("--double-space", action="store_true", help="write that token twice, as Akram's thesis does")
    add(
        "--piece-model", metavar="FILE", help="SentencePiece model; trained if absent (default: OUTPUT.model)"
    )
    add("--pieces", type=whole_number(4), metavar="N", help=f"how many pieces to train (default: {_PIECES})")
    add("--engine", choices=ENGINES, default=ENGINES[0], help="where to count (default: duckdb)")
    add("--master", metavar="URL", help="the Spark master; its workers must see --temp")
    add_resources(parser)


def _piece_model(path: str, size: int | None, stream: TokenStream) -> bytes:
    """Return the SentencePiece model at `path`, or train one if there is none."""
    if not os.path.exists(path):
        return units.train_pieces(stream.counts(), size or _PIECES)
    pieces = open_pieces(path)
    (warn if size and size != len(pieces) else note)(
        f"the {len(pieces)} pieces of {path} are used again; to train others, remove that file"
    )
    return bytes(pieces.serialized_model_proto())


def _read(args: argparse.Namespace, work: Workspace) -> TokenStream:
    """Read the corpus, and cut it into ligatures or letters if those are the units."""
    stream = read_tokens(args.files or [STDIN], read_options(args), args.skip_symbols, work, args.ids)
    space = args.space_token.split() * (2 if args.double_space else 1)
    cut = {"ligatures": units.as_ligatures, "letters": units.as_letters}.get(args.units)
    return cut(stream, space, work) if cut else stream


def run(args: argparse.Namespace) -> None:
    recipe = Recipe(
        args.order,
        args.smoothing,
        args.beta,
        args.gamma,
        args.prune,
        args.discount_fallback,
        args.engine,
        args.master,
    )
    if args.output and args.output.isdecimal():
        warn(
            f"-o names the output, so a model of order {args.order} goes to a file named {args.output}; "
            "use --order, or `lm-build lmplz` for KenLM's own arguments"
        )
    if args.space_token in MARKERS:
        raise OptionError(f"--space-token cannot be {args.space_token}; choose another, such as |")
    if args.units == "pieces" and not (args.piece_model or args.output):
        raise OptionError("--units pieces needs a place for its SentencePiece model; give --piece-model FILE")
    piece_path = args.piece_model or f"{args.output}.model"
    allowed = read_vocabulary(args.vocab) if args.vocab else None
    with workspace(args.temp, args.memory) as work, output_file(args.output) as output:
        stream, vocabulary, pieces = _read(args, work), None, None
        if args.units == "pieces":
            pieces = _piece_model(piece_path, args.pieces, stream)
            stream = units.as_pieces(stream, pieces, work)
        if args.vocab or args.vocab_size:
            stream, vocabulary = units.limited(stream, args.vocab_size, allowed, work)
        write_arpa(stream, recipe, output, work, vocabulary)
        if pieces and not os.path.exists(piece_path):
            with output_file(piece_path) as file:
                file.write(pieces)
