"""Give the probability and perplexity of text, filter a corpus, or rerank n-best lists."""

import argparse
from collections.abc import Iterator, Sequence
from contextlib import closing
from functools import partial
from typing import Any

from wordseg_lm.decoding.ranking.rankers import SCORERS
from wordseg_lm.decoding.ranking.techniques import TECHNIQUES
from wordseg_lm.decoding.ranking.voting import VOTES
from wordseg_lm.errors import OptionError, warn
from wordseg_lm.files.atomic import output_file
from wordseg_lm.files.destinations import input_files
from wordseg_lm.files.ids import split_id
from wordseg_lm.files.json_text import dump
from wordseg_lm.files.source import Source
from wordseg_lm.files.sources import display_name, read_lines
from wordseg_lm.formats.kinds import text_of
from wordseg_lm.formats.part import Request
from wordseg_lm.pool import mapped
from wordseg_lm.scoring.checking import warn_of_misreading
from wordseg_lm.scoring.nbest import FORMATS, nbest_lists
from wordseg_lm.scoring.perplexity import Score, Total
from wordseg_lm.scoring.rows import Figures, score_row
from wordseg_lm.scoring.scorer import Scorer
from wordseg_lm.shell.arguments import (
    add_files,
    add_ids,
    add_jobs,
    add_kinds,
    finite_number,
    positive_number,
    whole_number,
)
from wordseg_lm.writing.rows import cell

EXAMPLE = "wordseg-lm score --model words.bin --show total test.txt"
_TOTALS = {
    "log10": "Log10 probability",
    "perplexity": "Perplexity including OOVs",
    "perplexity_known": "Perplexity excluding OOVs",
    "unknown": "OOVs",
    "tokens": "Tokens",
}


def configure(parser: argparse.ArgumentParser) -> None:
    add_files(parser, "text with one sentence on each line")
    add_kinds(parser)
    add = parser.add_argument
    add("--model", metavar="PATH", help="a model folder, ARPA file or KenLM binary (default: bundled)")
    add(
        "--show",
        choices=("words", "lines", "total"),
        default="lines",
        help="the finest detail (default: lines)",
    )
    add("--format", choices=("text", "jsonl"), default="text", help="default: text")
    add(
        "--tokenised", action="store_true", help="split at white space only, as is done for an ARPA or binary"
    )
    add("--no-edges", action="store_true", help="score without <s> and </s>")
    add("--technique", choices=(*SCORERS, "all"), metavar="NAME", help=f"one of {', '.join(SCORERS)}, all")
    add("--piece-model", metavar="FILE", help="encode each line with this SentencePiece model first")
    add_ids(parser)
    add_jobs(parser)
    add = parser.add_argument_group("filtering a corpus").add_argument
    add(
        "--add",
        metavar="NAME[=fluency]",
        help="write each record back with its perplexity, or its fluency, as one more member or column",
    )
    add(
        "--max-perplexity",
        type=positive_number,
        metavar="P",
        help="write only the lines or records at or below P",
    )
    add("--min-fluency", type=finite_number, metavar="F", help="and only those whose fluency is at least F")
    add = parser.add_argument_group("reranking").add_argument
    add(
        "--rerank",
        action="store_true",
        help="sort n-best lists, given as ID, optional score and text with tabs",
    )
    add(
        "--weight",
        type=finite_number,
        metavar="W",
        help="of the model against that score (default: 1)",
    )
    add(
        "--unknown-penalty",
        type=finite_number,
        metavar="P",
        help="log10 taken off for each unknown word in reranking (default: by its spelling, or its length)",
    )
    add("--word-bonus", type=finite_number, metavar="B", help="log10 added for each word")
    add("--nbest-format", choices=FORMATS, help="default: tabs")
    add("--nbest", type=whole_number(1), metavar="N", help="keep the N best of each list")


def _row(record: dict[str, Any], args: argparse.Namespace) -> str:
    if args.format == "jsonl":
        return dump(record) + "\n"
    return "\t".join("-" if value is None else cell(str(value)) for value in record.values()) + "\n"


def _figures(score: Score) -> dict[str, Any]:
    found = {name: getattr(score, name) for name in Score._fields[:-1]}
    return {name: value and round(value, 6 if name == "log10" else 4) for name, value in found.items()}


def _blocks(scorer: Scorer, args: argparse.Namespace) -> Iterator[list[str]]:
    """The lines of the input, some at a time."""
    is_checked = False
    for path in input_files(args.files, args.output, args.encoding, bool(args.field)):
        source = Source.at(path, args.encoding)
        for block in text_of(source, Request(args.field), args.kind):
            lines = [line for line, _ in source.lines_of(block)]
            if not is_checked and (is_checked := bool(block.strip())):
                warn_of_misreading(scorer, source.name, lines, args.ids)
            yield lines


def _without_id(args: argparse.Namespace, line: str) -> tuple[dict[str, str], str]:
    """The member that starts a line's row, if it has one, and the text to score."""
    key, text = split_id(line) if args.ids else ("", line)
    return {"id": key} if args.ids else {}, text


def _in_detail(scorer: Scorer, args: argparse.Namespace, line: str) -> tuple[Figures, str]:
    start, line = _without_id(args, line)
    words = scorer.words(line)
    record = {**start, **_figures((total := Total().add(words)).score()), "text": line}
    details = [word._replace(log10=round(word.log10, 6))._asdict() for word in words]
    if args.format == "jsonl":
        return total.figures(), _row(record | {"words": details} if details else record, args)
    rows = ["\t" + _row({**word, "unknown": "OOV" * word["unknown"]}, args) for word in details]
    return total.figures(), "".join([*rows, _row(record, args)])


def _scored(scorer: Scorer, args: argparse.Namespace, lines: list[str]) -> tuple[Sequence[Figures], str]:
    if args.show == "words":
        in_detail, rows = zip(*(_in_detail(scorer, args, line) for line in lines))
        return in_detail, "".join(rows)
    starts: Sequence[dict[str, str]] = [{}] * len(lines)
    if args.ids and lines:
        starts, lines = map(list, zip(*(_without_id(args, line) for line in lines)))
    figures = scorer.figures(lines)
    if args.show == "total":
        return figures, ""
    if args.format == "jsonl" or args.ids:
        records = (
            {**start, **_figures(Total().add_figures([found]).score()), "text": line}
            for start, found, line in zip(starts, figures, lines)
        )
        return figures, "".join(_row(record, args) for record in records)
    needs_escapes = cell(whole := "".join(lines)) != whole
    return figures, "".join(map(score_row, figures, map(cell, lines) if needs_escapes else lines))


def _shown(args: argparse.Namespace) -> argparse.Namespace:
    """The options that another process needs."""
    return argparse.Namespace(show=args.show, format=args.format, technique=args.technique, ids=args.ids)


def _probabilities(scorer: Scorer, args: argparse.Namespace) -> Iterator[str]:
    total = Total()
    with closing(mapped(partial(_scored, scorer, _shown(args)), _blocks(scorer, args), args.jobs)) as answers:
        for of_lines, rows in answers:
            total.add_figures(of_lines)
            yield rows
    totals = _figures(total.score())
    if args.format == "jsonl":
        yield _row({"total": totals}, args)
    else:
        yield from (_row({"name": f"{name}:", "value": totals[key]}, args) for key, name in _TOTALS.items())


def _by_technique(scorer: Scorer, args: argparse.Namespace, lines: list[str]) -> str:
    names = list(TECHNIQUES) if args.technique == "all" else [args.technique]
    rows = []
    for start, text in (_without_id(args, line) for line in lines):
        scores = {name: round(score, 6) for name, score in scorer.techniques(text, names).items()}
        rows.append(_row({**start, **scores, "text": text}, args))
    return "".join(rows)


def _techniques(scorer: Scorer, args: argparse.Namespace) -> Iterator[str]:
    if args.format == "text" and args.technique == "all":
        yield "\t".join([*["id"] * args.ids, *TECHNIQUES, "text\n"])
    yield from mapped(partial(_by_technique, scorer, _shown(args)), _blocks(scorer, args), args.jobs)


def _reranked(scorer: Scorer, args: argparse.Namespace) -> Iterator[str]:
    options = {name: getattr(args, name) for name in ("technique", "unknown_penalty", "word_bonus")}
    options["weight"] = 1.0 if args.weight is None else args.weight
    for path in input_files(args.files, args.output, args.encoding):
        lists = nbest_lists(read_lines(path, args.encoding), display_name(path), args.nbest_format or "tabs")
        for number, hypotheses in enumerate(lists):
            texts, scores = [found.text for found in hypotheses], [found.score or 0.0 for found in hypotheses]
            if not number and (warning := scorer.mismatch(" ".join(texts))):
                warn(warning)
            for text, score in scorer.rerank(texts, scores, **options)[: args.nbest]:
                yield _row({"id": hypotheses[0].id, "score": round(score, 6), "text": text}, args)


def _check(args: argparse.Namespace, filters: bool) -> None:
    if args.technique in VOTES and not args.rerank:
        raise OptionError(f"--technique {args.technique} compares hypotheses; add --rerank")
    if args.technique == "all" and args.rerank:
        raise OptionError("--rerank sorts by one score; name one --technique")
    for name in ("nbest", "unknown_penalty", "word_bonus", "nbest_format"):
        if getattr(args, name) is not None and not args.rerank:
            raise OptionError(f"--{name.replace('_', '-')} is for reranking; add --rerank")
    if args.weight is not None and not args.rerank:
        warn("--weight is for reranking, and has no effect here; add --rerank")
    if args.rerank and (args.kind or args.field or args.jobs > 1):
        raise OptionError(
            "--rerank reads rows of an id, a score and a text, in one process; drop --as, --field and --jobs"
        )
    if filters and (args.rerank or args.technique or args.show != "lines" or args.format != "text"):
        raise OptionError(
            "--add, --max-perplexity and --min-fluency write the input's own records; "
            "drop --rerank, --technique, --show and --format"
        )
    if args.add == "":
        raise OptionError("--add has an empty name; give one, such as perplexity")


def run(args: argparse.Namespace) -> int:
    _check(
        args, filters := any(given is not None for given in (args.add, args.max_perplexity, args.min_fluency))
    )
    scorer = Scorer(
        args.model, tokenised=args.tokenised, edges=not args.no_edges, piece_model=args.piece_model
    )
    if filters:
        from wordseg_lm.commands import filtering  # it imports every format of output

        return filtering.run(scorer, args)
    with output_file(args.output) as output:
        for rows in (_reranked if args.rerank else _techniques if args.technique else _probabilities)(
            scorer, args
        ):
            output.write(rows.encode())
            if not args.files:  # a co-process waits for its answer
                output.flush()
    return 0
