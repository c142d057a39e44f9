"""Measure the segmenter against gold sentences, or a recogniser against its references."""

import argparse
import os
from collections.abc import Iterator, Mapping
from typing import Any

from wordseg_lm.commands.options import add_decoding, add_method, chosen_options, open_model
from wordseg_lm.decoding.decoder import Decoder
from wordseg_lm.errors import OptionError
from wordseg_lm.evaluation.calibration import judged_changes, reliability
from wordseg_lm.evaluation.categories import by_category
from wordseg_lm.evaluation.columns import warn_if_swapped
from wordseg_lm.evaluation.examples import in_context, read_examples
from wordseg_lm.evaluation.measures import measure, words_changed
from wordseg_lm.evaluation.recognisers import error_rates
from wordseg_lm.evaluation.table import techniques_by_beam
from wordseg_lm.evaluation.transcripts import Compared, paired
from wordseg_lm.files.atomic import output_file
from wordseg_lm.files.json_text import dump
from wordseg_lm.files.sources import STDIN, display_name
from wordseg_lm.script.letters import ZWNJ
from wordseg_lm.segmenter import Segmenter
from wordseg_lm.shell.arguments import add_encoding, add_output
from wordseg_lm.version import VERSION
from wordseg_lm.writing.rows import cell
from wordseg_lm.writing.spoken import spoken

EXAMPLE = "wordseg-lm evaluate gold.txt --input ligatures --table"
_OF_THE_SEGMENTER = (
    *("input", "level", "min_confidence", "words", "model", "mend", "channel"),
    *("search", "rank", "beam", "table", "calibration"),
)


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("gold", metavar="GOLD", help="a segmented sentence on each line, or an input, a tab and its gold")
    add = parser.add_argument_group("measuring a recogniser").add_argument
    add(
        "--hypotheses",
        metavar="FILE",
        help="a recogniser's transcripts, to compare with those in GOLD: lines, trn or JSON Lines",
    )
    add("--ids", action="store_true", help="each line of the two starts with its id, as in Kaldi")
    add(
        "--field", action="append", default=[], metavar="NAME", help="the text of a manifest; or one for each"
    )
    add("--canonical", action="store_true", help="ignore punctuation and accepted variants of spelling")
    add("--utterances", action="store_true", help="also list each utterance with its errors")
    add = parser.add_argument
    add_decoding(
        parser, "ligatures, or what the given inputs look like", "compound if the gold has ZWNJ, else word"
    )
    add_method(parser)
    add("--table", action="store_true", help="the papers' table of techniques by beam, with their search")
    add("--calibration", action="store_true", help="also compare each change's confidence with its accuracy")
    add("--format", choices=("text", "json"), default="text", help="default: text")
    add_output(parser)
    add_encoding(parser)


def _of_recogniser(args: argparse.Namespace) -> dict[str, Any]:
    if given := [name for name in _OF_THE_SEGMENTER if getattr(args, name)]:
        raise OptionError(
            "--hypotheses compares two files as they are, with no repair; "
            f"drop --{given[0].replace('_', '-')}"
        )
    if args.gold == args.hypotheses == STDIN:
        raise OptionError("standard input can be only one of the two; give the other as a file")
    pairs = paired((args.gold, args.hypotheses), args.encoding, args.ids, args.field)
    if args.canonical:
        in_one_form = Segmenter(canonical=True).segment
        pairs = (Compared(key, *(spoken(in_one_form(text)) for text in texts)) for key, *texts in pairs)
    listed = list[dict[str, Any]]() if args.utterances else None
    return error_rates(pairs, display_name(args.gold), listed) | ({"by utterance": listed} if listed else {})


def _report(args: argparse.Namespace) -> dict[str, Any]:
    if given := [name for name in ("ids", "field", "canonical", "utterances") if getattr(args, name)]:
        raise OptionError(f"--{given[0]} is for a recogniser's transcripts; add --hypotheses FILE")
    if args.table and args.mend:
        raise OptionError("--table compares the papers' techniques, which change no letter; drop --mend")
    examples, kind = read_examples(args.gold, args.encoding, args.input or ("ocr" if args.mend else None))
    level = args.level or ("compound" if any(ZWNJ in gold for _, gold in examples) else "word")
    search = args.search or ("dictionary" if args.table else "lattice")
    model, options = open_model(args), chosen_options(args, kind, level, search=search)
    warn_if_swapped(display_name(args.gold), model.lexicon, examples)
    decoder = Decoder(model, options)
    settings = {
        "version": VERSION,
        "model": model.signature,
        "input": kind,
        "level": level,
        "search": search,
    }
    if args.table:
        report: dict[str, Any] = {"words / sentences": techniques_by_beam(model, options, examples)}
    else:
        settings |= {"rank": options.ranker, "beam": str(options.width)}
        if args.mend:
            settings["mend"] = os.path.basename(args.channel or "model")
        if args.min_confidence:
            settings["min-confidence"] = str(args.min_confidence)
        outputs = [decoder.repaired(text, before) for (text, _), before in in_context(examples)]
        report = dict(measure(model.lexicon, zip(outputs, (gold for _, gold in examples)), level))
        report |= words_changed(
            ((text, found, gold) for (text, gold), found in zip(examples, outputs)), level
        )
        report["category"] = by_category(examples, outputs, level)
    if args.calibration:
        report["confidence"] = reliability(judged_changes(decoder, examples), args.mend)
    return report | {"signature": "|".join(f"{name}:{value}" for name, value in settings.items())}


def _table(title: str, rows: Mapping[str, Mapping[str, Any]]) -> Iterator[str]:
    columns = next(iter(rows.values()), {})
    for name, cells in ((title, {column: column for column in columns}), *rows.items()):
        yield f"{name:<18}" + "".join(f"{item:>14}" for item in cells.values())


def _text(report: Mapping[str, Any]) -> Iterator[str]:
    for name, value in report.items():
        if isinstance(value, dict):
            yield from ("", *_table(name, value))
        elif isinstance(value, list):
            rows = (value[0], *(row.values() for row in value))
            yield from ("", *("\t".join(cell(str(item)) for item in row) for row in rows))
        else:
            yield f"\n{value}" if name == "signature" else f"{name:<28}{'-' if value is None else value:>8}"


def run(args: argparse.Namespace) -> None:
    report = _of_recogniser(args) if args.hypotheses else _report(args)
    text = dump(report) if args.format == "json" else "\n".join(_text(report)).lstrip()
    with output_file(args.output) as output:
        output.write(f"{text}\n".encode())
