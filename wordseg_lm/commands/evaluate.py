"""Measure the segmenter against gold sentences, or recognisers against their references."""

import argparse
import os
from pathlib import Path

from wordseg_lm.commands.options import add_decoding, add_method, chosen_options
from wordseg_lm.decoding.decoder import Decoder
from wordseg_lm.errors import OptionError
from wordseg_lm.evaluation.calibration import judged_changes, reliability
from wordseg_lm.evaluation.categories import by_category
from wordseg_lm.evaluation.columns import warn_if_swapped
from wordseg_lm.evaluation.examples import Example, in_context, read_examples
from wordseg_lm.evaluation.measures import measure, words_changed
from wordseg_lm.evaluation.rates import NORMALIZERS
from wordseg_lm.evaluation.reports import Report, as_text, recognisers_report
from wordseg_lm.evaluation.signatures import digest, model_digest, signature_of
from wordseg_lm.evaluation.systems import Settings, score_systems
from wordseg_lm.evaluation.table import techniques_by_beam
from wordseg_lm.files.atomic import output_file
from wordseg_lm.files.json_text import dump, to_utf8
from wordseg_lm.files.sources import display_name
from wordseg_lm.model import folder
from wordseg_lm.model.model import Model
from wordseg_lm.model.user_words import read_entries
from wordseg_lm.options import Options
from wordseg_lm.script.letters import ZWNJ
from wordseg_lm.shell.arguments import add_encoding, add_output

EXAMPLE = "wordseg-lm evaluate references.txt --hypotheses recognised.txt --normalizer urdu-1"
_SEGMENTER_OPTIONS = (
    *("input", "level", "min_confidence", "words", "model", "mend", "channel"),
    *("search", "rank", "beam", "table", "calibration"),
)
_RECOGNISER_OPTIONS = ("ids", "id", "field", "normalizer", "canonical", "utterances")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "gold",
        metavar="GOLD",
        help="a segmented sentence on each line, or an input, a tab and its gold; "
        "with --hypotheses, the reference transcripts",
    )
    add = parser.add_argument_group("measuring a recogniser").add_argument
    add(
        "--hypotheses",
        action="append",
        metavar="FILE",
        help="a recogniser's transcripts: lines, trn, JSON Lines, a table or subtitles; repeatable",
    )
    add(
        "--normalizer",
        choices=NORMALIZERS,
        help="disregard punctuation, diacritics, variant spellings and the form of numbers, by frozen rules",
    )
    add("--ids", action="store_true", help="each line starts with its id, as in Kaldi")
    # With no name it is short for --ids, as it was before it was an option.
    add(
        "--id",
        nargs="?",
        const="",
        metavar="NAME",
        help="the member or column that pairs the records (default: one that is unique)",
    )
    add(
        "--field",
        action="append",
        default=[],
        metavar="NAME",
        help="the member or column with the text; give it twice for the references and then the hypotheses",
    )
    add("--canonical", action="store_true", help="disregard punctuation and the model's variants of spelling")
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


def _measure_recognisers(args: argparse.Namespace) -> Report:
    if given := [name for name in _SEGMENTER_OPTIONS if getattr(args, name)]:
        raise OptionError(
            f"--hypotheses compares files as they are, with no repair; drop --{given[0].replace('_', '-')}"
        )
    settings = Settings(
        encoding=args.encoding,
        has_ids=args.ids or args.id == "",
        id_member=args.id or None,
        fields=args.field,
        normalizer=args.normalizer,
        canonical=args.canonical,
        lists_utterances=args.utterances,
    )
    return recognisers_report(list(score_systems(args.gold, args.hypotheses, settings)))


def _segmenter_signature(args: argparse.Namespace, model: Model, options: Options, entries: list[str]) -> str:
    settings = {
        "model": model_digest(model),
        "input": options.kind,
        "level": options.level,
        "search": options.search,
    }
    if not args.table:  # which tries every ranker and beam
        settings |= {"rank": options.ranker, "beam": str(options.width)}
    if args.mend:
        settings["mend"] = os.path.basename(args.channel or "model")
    if args.channel:
        settings["channel"] = digest([Path(args.channel).read_bytes()])
    if args.min_confidence:
        settings["min-confidence"] = str(args.min_confidence)
    if args.words:
        settings["words"] = digest(to_utf8(f"{entry}\n") for entry in sorted(set(entries)))
    if args.encoding:
        settings["encoding"] = args.encoding
    return signature_of(settings)


def _segmentation_figures(decoder: Decoder, model: Model, examples: list[Example], level: str) -> Report:
    outputs = [decoder.repaired(text, before) for (text, _), before in in_context(examples)]
    triples = ((text, output, gold) for (text, gold), output in zip(examples, outputs))
    return {
        **measure(model.lexicon, zip(outputs, (gold for _, gold in examples)), level),
        **words_changed(triples, level),
        "category": by_category(examples, outputs, level),
    }


def _measure_segmenter(args: argparse.Namespace) -> Report:
    if given := [name for name in _RECOGNISER_OPTIONS if getattr(args, name)]:
        raise OptionError(f"--{given[0]} is for a recogniser's transcripts; add --hypotheses FILE")
    if args.table and args.mend:
        raise OptionError("--table compares the papers' techniques, which change no letter; drop --mend")
    examples, kind = read_examples(args.gold, args.encoding, args.input or ("ocr" if args.mend else None))
    level = args.level or ("compound" if any(ZWNJ in gold for _, gold in examples) else "word")
    search = args.search or ("dictionary" if args.table else "lattice")
    entries = read_entries(args.words, args.encoding)
    model = Model(args.model and folder.path_of(args.model), entries)
    options = chosen_options(args, kind, level, search=search)
    warn_if_swapped(display_name(args.gold), model.lexicon, examples)
    decoder = Decoder(model, options)
    report: Report = (
        {"words / sentences": techniques_by_beam(model, options, examples)}
        if args.table
        else _segmentation_figures(decoder, model, examples, level)
    )
    if args.calibration:
        report["confidence"] = reliability(judged_changes(decoder, examples), args.mend)
    return report | {"signature": _segmenter_signature(args, model, options, entries)}


def run(args: argparse.Namespace) -> None:
    report = _measure_recognisers(args) if args.hypotheses else _measure_segmenter(args)
    with output_file(args.output) as output:
        output.write(to_utf8(f"{dump(report) if args.format == 'json' else as_text(report)}\n"))
