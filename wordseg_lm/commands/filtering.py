"""`score --add`, `--max-perplexity` and `--min-fluency`: records, written back by their figures."""

import argparse
import math
from collections.abc import Iterable, Iterator
from contextlib import closing
from functools import partial
from typing import NamedTuple

from wordseg_lm.commands import pipeline, writing
from wordseg_lm.commands.pipeline import File, Result
from wordseg_lm.errors import OptionError, note, warn
from wordseg_lm.files import destinations
from wordseg_lm.files.ids import split_id
from wordseg_lm.files.progress import Progress
from wordseg_lm.files.source import Source
from wordseg_lm.files.sources import Advance, split_lines, stored_size
from wordseg_lm.formats.kinds import kind_of
from wordseg_lm.formats.part import DROPPED, Request
from wordseg_lm.scoring.checking import warn_of_misreading
from wordseg_lm.scoring.perplexity import Score, Total
from wordseg_lm.scoring.quantiles import Quantiles
from wordseg_lm.scoring.scorer import Scorer
from wordseg_lm.writing.outputs import FORMATS

FIGURES = PERPLEXITY, FLUENCY = "perplexity", "fluency"
_MOSTLY = 0.5


class Records(NamedTuple):
    texts: list[str]
    is_table: bool  # a record of a table may have several lines


def _scores(scorer: Scorer, has_fluency: bool, has_ids: bool, records: Records) -> list[Score | None]:
    """None stands for a record with no text."""
    found: list[Score | None] = []
    for text in records.texts:
        lines = [line for line, _ in split_lines(text)] if records.is_table else [text]
        lines = [split_id(line)[1] for line in lines] if has_ids else lines
        if not (lines := list(filter(str.strip, lines))):
            found.append(None)
        elif has_fluency:
            found.append(scorer.total(lines))
        else:
            found.append(Total().add_figures(scorer.figures(lines, weighs_unknown=False)).score())
    return found


def _steps(
    scorer: Scorer, args: argparse.Namespace, name: str | None, advance: Advance, number: int, path: str
) -> Iterator[Records | Result]:
    source, request = Source.at(path, args.encoding, advance), Request(args.field)
    kind = kind_of(source, request, args.kind)
    if not kind.has_records:
        raise OptionError(
            f"{source.name}: has no records to filter; "
            "give text, JSON Lines, CSV or Parquet, or use --as text"
        )
    if kind.is_table and not args.field:
        raise OptionError(f"{source.name}: is a table; name the text to score with --field, or use --as text")
    file = File(number, source.name, kind, source)
    for count, part in enumerate(kind.records(source, request, name)):
        if not number and not count:
            warn_of_misreading(scorer, source.name, part.texts, args.ids)
        yield from (Records(part.texts[some], kind.is_table) for some in pipeline.slices(part.texts))
        yield Result(file, part, [])
    if not kind.is_binary:
        yield Result(file, pipeline.NO_PART, [])


class _Thresholds:
    """A record with no text has no figures, and passes no threshold."""

    def __init__(self, args: argparse.Namespace, added: str) -> None:
        self._most, self._least, self._added = args.max_perplexity, args.min_fluency, added
        self.has_fluency = self._least is not None or added == FLUENCY
        self._quantiles = {figure: Quantiles() for figure in FIGURES[: 1 + self.has_fluency]}
        self._records = self._kept = 0
        self.mostly_unknown = 0  # of the records that are kept

    def _cell(self, score: Score | None) -> str:
        figures = {name: round(getattr(score, name), 4) for name in self._quantiles} if score else {}
        for name, value in figures.items():
            self._quantiles[name].add(value)
        self._records += 1
        if self._most is not None and figures.get(PERPLEXITY, math.inf) > self._most:
            return DROPPED
        if self._least is not None and figures.get(FLUENCY, -math.inf) < self._least:
            return DROPPED
        self._kept += 1
        self.mostly_unknown += bool(score and score.unknown > _MOSTLY * score.tokens)
        return str(figures.get(self._added, ""))

    def applied(self, results: Iterable[Result]) -> Iterator[Result]:
        return (result._replace(texts=list(map(self._cell, result.texts))) for result in results)

    def __str__(self) -> str:
        quantiles = (f"quantiles of their {name}: {found}" for name, found in self._quantiles.items())
        return "; ".join([f"kept {self._kept:,} of {self._records:,} records", *quantiles])


def _column(args: argparse.Namespace) -> tuple[str | None, str]:
    """The name that --add gives, and its figure."""
    name, _, figure = (args.add or "").rpartition("=")
    if name and figure in FIGURES:
        return name, figure
    if args.add == FLUENCY and args.min_fluency is not None:
        return FLUENCY, FLUENCY
    if args.add == FLUENCY:
        warn("--add fluency writes the perplexity under that name; for the fluency, give --add NAME=fluency")
    return args.add, PERPLEXITY


def run(scorer: Scorer, args: argparse.Namespace) -> int:
    chosen = destinations.files_to_read(args.files, args.output, args.encoding, bool(args.field))
    paths = [path for _, files in chosen for path in files]
    name, figure = _column(args)
    threshold, status = _Thresholds(args, figure), 0
    with Progress() as progress:
        progress.stage("Scoring", stored_size(paths))
        steps = partial(_steps, scorer, args, name, progress.advance)
        work = partial(_scores, scorer, threshold.has_fluency, args.ids)
        with closing(pipeline.results(paths, steps, work, args.jobs)) as results:
            if destinations.is_folder(args.output, args.files):
                targets = destinations.in_folder(args.output, chosen, "")
                status = writing.write_folder(threshold.applied(results), targets, FORMATS["text"], progress)
            else:
                writing.write(threshold.applied(results), args.output, FORMATS["text"], progress, False)
    note(str(threshold))
    if threshold.mostly_unknown and args.max_perplexity and not scorer.spells_unknown_words:
        warn(
            f"{threshold.mostly_unknown:,} of those kept are mostly unknown words, which cost little "
            "as <unk>; add --min-fluency, or give a model folder and raw text"
        )
    return status
