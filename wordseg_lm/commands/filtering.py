"""Filter a corpus by perplexity and fluency, or add those figures to its records."""

import argparse
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from wordseg_lm.commands.counts import Counts
from wordseg_lm.commands.pipeline import File, slices
from wordseg_lm.commands.runs import Run, check_added_names, plural
from wordseg_lm.commands.writing import Frame, Output, encoded
from wordseg_lm.errors import OptionError, note, warn
from wordseg_lm.files import destinations
from wordseg_lm.files.ids import split_id
from wordseg_lm.files.sources import Advance, split_lines
from wordseg_lm.formats import records
from wordseg_lm.formats.part import Block, Part, Request, Verdict, parsed
from wordseg_lm.scoring.checking import warn_of_misreading
from wordseg_lm.scoring.perplexity import Score, Total
from wordseg_lm.scoring.scorer import Scorer

FIGURES = PERPLEXITY, FLUENCY = "perplexity", "fluency"  # each is also a reason to reject a record
NO_TEXT, UNREADABLE = "no_text", "bad_record"  # the other reasons
_MOSTLY = 0.5  # of a record's tokens


class _Job(NamedTuple):
    texts: list[str]
    is_table: bool  # a record of a table may have several lines


class Filtering(NamedTuple):
    """An `Operation`, whose outputs are `Output`s."""

    scorer: Scorer
    request: Request
    added_figures: Sequence[str]  # for each added name
    max_perplexity: float | None
    min_fluency: float | None
    kind: str | None
    encoding: str | None
    has_ids: bool
    rejects: str | None
    first_path: str

    @property
    def figures(self) -> Sequence[str]:
        """Return the figures to work out. Fluency takes longer, so it is left out unless it is needed."""
        return FIGURES if self.min_fluency is not None or FLUENCY in self.added_figures else [PERPLEXITY]

    def read(self, file: File, advance: Advance) -> Iterator[tuple[Part | Block, bool]]:
        source = file.source = records.open_source(file.path, self.encoding, self.request, advance)
        kind = file.kind = records.checked_kind(source, self.request, self.kind)
        if not kind.has_records:
            raise OptionError(
                f"{file.name}: has no records to filter; "
                "give text, JSON Lines, CSV or Parquet, or use --as text"
            )
        if kind.is_table and not self.request.fields:
            raise OptionError(
                f"{file.name}: is a table; name the text to score with --field, or use --as text"
            )
        if self.request.on_bad == "copy":
            file.fate_of_bad_records = "it is copied as it is"
        else:
            file.fate_of_bad_records = "it is rejected" + ", and --rejects would keep it" * (not self.rejects)
        is_checked = file.path != self.first_path
        for piece in records.pieces_to_filter(source, self.request, kind):
            if not is_checked and (is_checked := bool(parsed(piece).texts)):
                warn_of_misreading(self.scorer, file.name, parsed(piece).texts, self.has_ids)
            yield piece, kind.is_table

    def jobs(self, part: Part, context: bool) -> Iterator[_Job]:
        return (_Job(part.texts[some], is_table=context) for some in slices(part.texts))

    def do(self, job: _Job, counts: Counts) -> list[Verdict]:
        figures, verdicts = self.figures, []
        for text in job.texts:
            lines = [line for line, _ in split_lines(text)] if job.is_table else [text]
            if self.has_ids:
                lines = [split_id(line)[1] for line in lines]
            counts.words += sum(map(len, map(str.split, lines)))
            score = self._score(list(filter(str.strip, lines)), FLUENCY in figures)
            values = {figure: round(getattr(score, figure), 4) for figure in figures} if score else {}
            for figure, value in values.items():
                counts.add_figure(figure, value)
            if reason := self._reason_to_reject(values):
                counts.rejected[reason] += 1
            else:
                counts.kept += 1
                counts.kept_mostly_unknown += bool(score and score.unknown > _MOSTLY * score.tokens)
            verdicts.append(Verdict(not reason, [values.get(figure) for figure in self.added_figures]))
        return verdicts

    def _score(self, lines: list[str], with_fluency: bool) -> Score | None:
        if not lines:
            return None
        if with_fluency:
            return self.scorer.total(lines)
        return Total().add_figures(self.scorer.figures(lines, weighs_unknown=False)).score()

    def _reason_to_reject(self, values: dict[str, float]) -> str | None:
        """Return the first threshold that a record fails. One with no text has no figures, and fails any."""
        if not values:
            return None if self.max_perplexity is None and self.min_fluency is None else NO_TEXT
        if self.max_perplexity is not None and values[PERPLEXITY] > self.max_perplexity:
            return PERPLEXITY
        return FLUENCY if self.min_fluency is not None and values[FLUENCY] < self.min_fluency else None

    def finish(self, part: Part, context: bool, results: list[Verdict]) -> Output:
        kept, rejected = part.rebuilt(results)
        return Output(encoded(kept), None if self.rejects is None else encoded(rejected))


def _name_and_figure(added: str, args: argparse.Namespace) -> tuple[str, str]:
    """Parse one value of --add."""
    name, _, figure = added.rpartition("=")
    if name and figure in FIGURES:
        return name, figure
    if added == FLUENCY and args.min_fluency is not None:
        return FLUENCY, FLUENCY
    if added == FLUENCY:
        warn("--add fluency writes the perplexity under that name; for the fluency, give --add NAME=fluency")
    return added, PERPLEXITY


def _filtering(scorer: Scorer, args: argparse.Namespace, first_path: str) -> Filtering:
    added = [_name_and_figure(value, args) for value in args.add]
    check_added_names(names := [name for name, _ in added])
    request = Request(args.field, added=names, on_bad="stop")
    if args.skip_bad:  # with --add alone no record is dropped, so a bad one is not either
        drops = args.max_perplexity is not None or args.min_fluency is not None or args.rejects is not None
        request = request._replace(on_bad="reject" if drops else "copy")
    return Filtering(
        scorer,
        request,
        [figure for _, figure in added],
        args.max_perplexity,
        args.min_fluency,
        args.kind,
        args.encoding,
        args.ids,
        args.rejects,
        first_path,
    )


def _report_members(filtering: Filtering, totals: Counts) -> dict[str, Any]:
    rejected = {reason: totals.rejected[reason] for reason in (*FIGURES, NO_TEXT)}
    rejected[UNREADABLE] = totals.bad_records if filtering.request.on_bad == "reject" else 0
    return {
        "kept": totals.kept + totals.bad_records - rejected[UNREADABLE],
        "rejected": rejected,
        "quantiles": {figure: totals.quantiles(figure) for figure in filtering.figures},
    }


def _totals_line(members: dict[str, Any], bad_records: int) -> str:
    kept = members["kept"]
    clauses = [f"kept {kept:,} of {kept + sum(members['rejected'].values()):,} records"]
    if bad_records:
        clauses.append(f"{plural(bad_records, 'record')} could not be read")
    for figure, quantiles in members["quantiles"].items():
        listed = ", ".join(f"{percent}% {value:g}" for percent, value in quantiles.items())
        clauses.append(f"quantiles of their {figure}: {listed or 'none'}")
    return "; ".join(clauses)


def run(scorer: Scorer, args: argparse.Namespace) -> int:
    """Write the records of the input that pass the thresholds, and return the exit status."""
    chosen = destinations.files_to_read(args.files, args.output, args.encoding, bool(args.field))
    filtering = _filtering(scorer, args, next(path for _, files in chosen for path in files))
    with Run(args, chosen, destinations.is_folder(args.output, args.files), "Scoring") as this_run:
        status = this_run.write(filtering, Frame(), lambda folder: destinations.in_folder(folder, chosen, ""))
        totals = this_run.totals
        this_run.report(members := _report_members(filtering, totals))
    if totals.kept_mostly_unknown and args.max_perplexity and not scorer.spells_unknown_words:
        warn(
            f"{totals.kept_mostly_unknown:,} of those kept are mostly unknown words, which cost little "
            "as <unk>; add --min-fluency, or give a model folder and raw text"
        )
    note(_totals_line(members, totals.bad_records))
    return status
