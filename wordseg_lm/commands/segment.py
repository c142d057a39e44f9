"""Put the spaces of Urdu text where its words end."""

import argparse
import gc
from contextlib import closing

from wordseg_lm.commands import pipeline, writing
from wordseg_lm.commands.options import add_decoding, add_method, chosen_options, open_model
from wordseg_lm.errors import OptionError, WordsegError
from wordseg_lm.files import destinations
from wordseg_lm.files.progress import Progress
from wordseg_lm.files.sources import stored_size
from wordseg_lm.formats.output.outputs import FORMATS
from wordseg_lm.formats.part import Request
from wordseg_lm.shell.arguments import add_files, add_kinds, whole_number

EXAMPLE = "wordseg-lm segment article.txt --level written -o repaired.txt"
NOTES = """kinds of --input, by what the input's spaces mean:
  typed      they are mostly right, as in text that a person typed
  ocr        they are weak evidence, and may be a letter out of place
  ligatures  they only separate ligatures
  unspaced   there are few or none

each --level, by where it writes a space:
  written    where the writer did, with errors repaired; for proofreading and corpora
  word       between words; an affix is joined to its stem
  morpheme   between all parts, even a stem and its affix
  compound   between whole compounds only

"""


def configure(parser: argparse.ArgumentParser) -> None:
    files = parser.add_argument_group("files")
    add_files(files, "text, documents, tables or OCR output, or folders of them")
    add_kinds(files)
    add = files.add_argument
    add("--format", choices=FORMATS, help="what to write (default: the same kind of file, repaired)")
    add("--check", action="store_true", help="write no text; exit 1 if anything would change, 2 on an error")
    add("--diff", action="store_true", help="as --check, and write the changes as a unified diff")
    add("--jobs", type=whole_number(1, 256), default=1, metavar="N", help="processes to use (default: 1)")
    repairs = add_decoding(parser, "typed; ocr for OCR documents", "word")
    repairs.add_argument("--normalize", action="store_true", help="also write Urdu code points, in NFC")
    repairs.add_argument(
        "--respell", action="store_true", help="also restore two words fused by changing a letter"
    )
    add_method(parser).add_argument(
        "--nbest",
        type=whole_number(1, 10_000),
        metavar="N",
        help="write the N best segmentations of each line",
    )


def _settings(args: argparse.Namespace) -> pipeline.Settings:
    if args.nbest and args.format not in (None, "text", "jsonl"):
        raise OptionError(f"--format {args.format} has no place for --nbest; use text or jsonl")
    if args.nbest and (args.min_confidence or args.mend):
        raise OptionError(
            "--nbest lists every segmentation of the letters as they are; drop --min-confidence and --mend"
        )
    compares = args.check or args.diff
    if compares and (args.nbest or args.format not in (None, "text")):
        raise OptionError("--check and --diff compare a file with its repair; drop --format and --nbest")
    options = chosen_options(
        args, args.input, args.level or "word", normalize=args.normalize, respell=args.respell
    )
    form = None if compares else args.format or ("text" if args.nbest else None)
    for_ocr, request = options.changed({"input": args.input or "ocr"}), Request(args.field)
    return pipeline.Settings(
        open_model(args), options, for_ocr, request, args.kind, args.encoding, form, args.nbest
    )


def run(args: argparse.Namespace) -> int:
    paths, form = destinations.input_files(args.files, args.output), FORMATS[args.format or "text"]
    compares = args.check or args.diff
    to_folder = not compares and destinations.is_folder(args.output, args.files)
    targets = destinations.in_folder(args.output, args.files, form.suffix) if to_folder else []
    settings = _settings(args)
    gc.freeze()
    gc.set_threshold(100_000)  # decoding makes many objects and no cycles
    with (
        Progress() as progress,
        closing(pipeline.results(paths, settings, args.jobs, progress.advance)) as results,
    ):
        progress.stage("Segmenting", stored_size(paths))
        if compares:
            return writing.compare(results, args.output, args.diff)
        if not to_folder:
            writing.write(results, args.output, form, progress)
        elif failures := writing.write_folder(results, targets, form, progress):
            raise WordsegError(f"{failures} of {len(paths)} files failed; the others are in {args.output}")
    return 0
