"""Give the probability and perplexity of text, filter a corpus, or rerank n-best lists."""

import argparse
from collections.abc import Iterator, Sequence
from contextlib import closing
from functools import partial
from typing import Any

from wordseg_lm.commands import garbage
from wordseg_lm.commands.counts import Counts
from wordseg_lm.commands.pipeline import name_bad_records, note_unnamed_records
from wordseg_lm.commands.runs import Run, add_run_options
from wordseg_lm.commands.writing import warn_of_binary_name
from wordseg_lm.decoding.ranking.rankers import SCORERS
from wordseg_lm.decoding.ranking.techniques import TECHNIQUES
from wordseg_lm.decoding.ranking.voting import VOTES
from wordseg_lm.errors import OptionError, warn
from wordseg_lm.files.atomic import output_file
from wordseg_lm.files.destinations import files_to_read
from wordseg_lm.files.ids import split_id
from wordseg_lm.files.json_text import dump, to_utf8
from wordseg_lm.files.source import Source
from wordseg_lm.files.sources import display_name, read_lines
from wordseg_lm.formats import records
from wordseg_lm.formats.kinds import TEXT, note_reading, shown_text
from wordseg_lm.formats.part import LONG_BLOCK, Request, parsed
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
        action="append",
        default=[],
        metavar="NAME[=fluency]",
        help="write each record back with its perplexity, or its fluency, as one more member or column; "
        "NAME may be a dotted path; repeatable",
    )
    add(
        "--max-perplexity",
        type=positive_number,
        metavar="P",
        help="write only the lines or records at or below P",
    )
    add("--min-fluency", type=finite_number, metavar="F", help="and only those whose fluency is at least F")
    add(
        "--rejects", metavar="PATH", help="where to write the records that are dropped; a folder if -o is one"
    )
    add_run_options(parser, "reject it")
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
    """Return the figures of a score, rounded for output."""
    figures = {name: getattr(score, name) for name in Score._fields[:-1]}
    return {name: value and round(value, 6 if name == "log10" else 4) for name, value in figures.items()}


def _lines_of_file(
    source: Source, request: Request, given: str | None, counts: Counts
) -> Iterator[list[str]]:
    """Yield the lines of text in a file of any kind, some at a time, without its bad records."""
    kind = records.checked_kind(source, request, given)
    if kind.is_table and not (given or request.fields or kind.is_binary):
        note_reading(True)
    if kind == TEXT:
        pieces = records.pieces_to_filter(source, request, kind)
    else:
        pieces = records.pieces_to_repair(source, request, kind, bool(given), True, LONG_BLOCK)
    has_warned = False
    for part in map(parsed, pieces):
        name_bad_records(part.bad_records, "it is left out", counts)
        if part.warning and not has_warned:
            has_warned = True
            warn(part.warning)
        lines = part.texts if kind == TEXT else [line for line, _ in source.lines_of(shown_text(part, kind))]
        if lines:
            yield lines
    note_unnamed_records(source.name, counts)


def _blocks(
    scorer: Scorer, args: argparse.Namespace, paths: list[str], totals: Counts
) -> Iterator[list[str]]:
    """Yield the lines of all the input, some at a time, and count them into `totals`."""
    request, is_checked = Request(args.field, on_bad="reject" if args.skip_bad else "stop"), False
    for path in paths:
        garbage.before_next_file()
        counts = Counts()
        with closing(records.open_source(path, args.encoding, request)) as source:
            for lines in _lines_of_file(source, request, args.kind, counts):
                if not is_checked and (is_checked := any(map(str.strip, lines))):
                    warn_of_misreading(scorer, source.name, lines, args.ids)
                if args.report is not None:
                    counts.words += sum(len(_without_id(args, line)[1].split()) for line in lines)
                yield lines
        counts.files = 1
        totals.add(counts)


def _without_id(args: argparse.Namespace, line: str) -> tuple[dict[str, str], str]:
    """Return the member that starts a line's row, if it has one, and the text to score."""
    key, text = split_id(line) if args.ids else ("", line)
    return {"id": key} if args.ids else {}, text


def _in_detail(scorer: Scorer, args: argparse.Namespace, line: str) -> tuple[Figures, str]:
    """Return the figures of a line, and its rows under --show words."""
    start, line = _without_id(args, line)
    words = scorer.words(line)
    record = {**start, **_figures((total := Total().add(words)).score()), "text": line}
    details = [word._replace(log10=round(word.log10, 6))._asdict() for word in words]
    if args.format == "jsonl":
        return total.figures(), _row(record | {"words": details} if details else record, args)
    rows = ["\t" + _row({**word, "unknown": "OOV" * word["unknown"]}, args) for word in details]
    return total.figures(), "".join([*rows, _row(record, args)])


def _scored(scorer: Scorer, args: argparse.Namespace, lines: list[str]) -> tuple[Sequence[Figures], str]:
    """Return the figures of each line, and the rows to write for them all."""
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
        line_records = (
            {**start, **_figures(Total().add_figures([of_line]).score()), "text": line}
            for start, of_line, line in zip(starts, figures, lines)
        )
        return figures, "".join(_row(record, args) for record in line_records)
    needs_escapes = cell(whole := "".join(lines)) != whole
    return figures, "".join(map(score_row, figures, map(cell, lines) if needs_escapes else lines))


def _shown(args: argparse.Namespace) -> argparse.Namespace:
    """Return the options that another process needs."""
    return argparse.Namespace(show=args.show, format=args.format, technique=args.technique, ids=args.ids)


def _probabilities(scorer: Scorer, args: argparse.Namespace, blocks: Iterator[list[str]]) -> Iterator[str]:
    """Yield the rows of each block of lines, and then the totals."""
    total = Total()
    with closing(mapped(partial(_scored, scorer, _shown(args)), blocks, args.jobs)) as answers:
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


def _techniques(scorer: Scorer, args: argparse.Namespace, blocks: Iterator[list[str]]) -> Iterator[str]:
    """Yield the rows of each block of lines under --technique."""
    if args.format == "text" and args.technique == "all":
        yield "\t".join([*["id"] * args.ids, *TECHNIQUES, "text\n"])
    yield from mapped(partial(_by_technique, scorer, _shown(args)), blocks, args.jobs)


def _reranked(scorer: Scorer, args: argparse.Namespace, paths: list[str]) -> Iterator[str]:
    """Yield the rows of each n-best list, best first."""
    options = {name: getattr(args, name) for name in ("technique", "unknown_penalty", "word_bonus")}
    options["weight"] = 1.0 if args.weight is None else args.weight
    for path in paths:
        lists = nbest_lists(read_lines(path, args.encoding), display_name(path), args.nbest_format or "tabs")
        for number, hypotheses in enumerate(lists):
            texts = [hypothesis.text for hypothesis in hypotheses]
            scores = [hypothesis.score or 0.0 for hypothesis in hypotheses]
            if not number and (warning := scorer.mismatch(" ".join(texts))):
                warn(warning)
            for text, score in scorer.rerank(texts, scores, **options)[: args.nbest]:
                yield _row({"id": hypotheses[0].id, "score": round(score, 6), "text": text}, args)


def _refuse_conflicts(args: argparse.Namespace, filters: bool) -> None:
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
    if args.rerank and (args.report is not None or args.skip_bad):
        raise OptionError("--report and --skip-bad are for a corpus, and not for --rerank; drop them")
    has_threshold = args.max_perplexity is not None or args.min_fluency is not None
    if args.rejects is not None and not (has_threshold or (args.add and args.skip_bad)):
        raise OptionError("--rejects takes what a filter drops; add --max-perplexity or --min-fluency")


def run(args: argparse.Namespace) -> int:
    filters = bool(args.add) or args.max_perplexity is not None or args.min_fluency is not None
    _refuse_conflicts(args, filters)
    scorer = Scorer(
        args.model, tokenised=args.tokenised, edges=not args.no_edges, piece_model=args.piece_model
    )
    if filters:
        from wordseg_lm.commands import filtering

        return filtering.run(scorer, args)
    chosen = files_to_read(args.files, args.output, args.encoding, bool(args.field))
    paths = [path for _, files in chosen for path in files]
    warn_of_binary_name(args.output)
    with Run(args, chosen, False, "Scoring") as this_run, output_file(args.output) as output:
        if args.rerank:
            all_rows = _reranked(scorer, args, paths)
        else:
            blocks = _blocks(scorer, args, paths, this_run.totals)
            all_rows = (_techniques if args.technique else _probabilities)(scorer, args, blocks)
        for rows in all_rows:
            output.write(to_utf8(rows))
            if not args.files:  # a co-process waits for its answer
                output.flush()
        this_run.report({})
    return 0
