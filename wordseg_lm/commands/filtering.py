"""`score --add` and `--max-perplexity`: the records of a corpus, written back with or by their perplexity."""

import argparse
from collections.abc import Iterable, Iterator
from contextlib import closing
from functools import partial
from typing import NamedTuple

from wordseg_lm.commands import pipeline, writing
from wordseg_lm.commands.pipeline import File, Result
from wordseg_lm.errors import OptionError, note, warn
from wordseg_lm.files import destinations
from wordseg_lm.files.progress import Progress
from wordseg_lm.files.source import Source
from wordseg_lm.files.sources import Advance, split_lines, stored_size
from wordseg_lm.formats.kinds import kind_of
from wordseg_lm.formats.output.outputs import FORMATS
from wordseg_lm.formats.part import DROPPED, Request
from wordseg_lm.scoring.perplexity import Total
from wordseg_lm.scoring.quantiles import Quantiles
from wordseg_lm.scoring.scorer import Scorer


class Records(NamedTuple):
    texts: list[str]
    is_table: bool  # a record of a table may have several lines, or no text


def _perplexities(scorer: Scorer, records: Records) -> list[str]:
    found = []
    for text in records.texts:
        lines = [line for line, _ in split_lines(text)] if records.is_table else [text]
        total = Total().add_figures(scorer.figures(lines, weighs_unknown=False))
        found.append("" if (perplexity := total.score().perplexity) is None else str(round(perplexity, 4)))
    return found


def _steps(
    scorer: Scorer, args: argparse.Namespace, advance: Advance, number: int, path: str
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
    for count, part in enumerate(kind.records(source, request, args.add)):
        if not number and not count and (warning := scorer.mismatch(" ".join(part.texts[:20]))):
            warn(warning)
        yield from (Records(part.texts[some], kind.is_table) for some in pipeline.slices(part.texts))
        yield Result(file, part, [])
    if not kind.is_binary:
        yield Result(file, pipeline.NO_PART, [])


class _Threshold:
    """A record with no text has no perplexity, and passes no threshold."""

    def __init__(self, most: float | None) -> None:
        self._most, self._quantiles, self._records, self._kept = most, Quantiles(), 0, 0

    def applied(self, results: Iterable[Result]) -> Iterator[Result]:
        for result in results:
            for score in filter(None, scores := result.texts):
                self._quantiles.add(float(score))
            if self._most is not None:
                scores = [score if score and float(score) <= self._most else DROPPED for score in scores]
            self._records, self._kept = (
                self._records + len(scores),
                self._kept + len(scores) - scores.count(DROPPED),
            )
            yield result._replace(texts=scores)

    def __str__(self) -> str:
        kept = f"kept {self._kept:,} of {self._records:,} records"
        return f"{kept}; quantiles of their perplexity: {self._quantiles}"


def run(scorer: Scorer, args: argparse.Namespace) -> int:
    chosen = destinations.files_to_read(args.files, args.output, args.encoding, bool(args.field))
    paths = [path for _, files in chosen for path in files]
    threshold, status = _Threshold(args.max_perplexity), 0
    with Progress() as progress:
        progress.stage("Scoring", stored_size(paths))
        steps, work = partial(_steps, scorer, args, progress.advance), partial(_perplexities, scorer)
        with closing(pipeline.results(paths, steps, work, args.jobs)) as results:
            if destinations.is_folder(args.output, args.files):
                targets = destinations.in_folder(args.output, chosen, "")
                status = writing.write_folder(threshold.applied(results), targets, FORMATS["text"], progress)
            else:
                writing.write(threshold.applied(results), args.output, FORMATS["text"], progress, False)
    note(str(threshold))
    return status
