"""The reports of `evaluate`: their members, and how they are laid out as text."""

import heapq
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from wordseg_lm.evaluation.systems import System
from wordseg_lm.writing.rows import cell

Report = dict[str, Any]
_CONFUSIONS = 10


def _system_report(system: System) -> Report:
    rates = system.rates
    commonest = heapq.nsmallest(_CONFUSIONS, rates.confusions.items(), key=lambda item: (-item[1], item[0]))
    report = {
        "WER": rates.wer,
        "WER, spacing aside": rates.wer_spacing_aside,
        "utterances": rates.utterances,
        "words": rates.words,
        "substitutions": rates.substitutions,
        "deletions": rates.deletions,
        "insertions": rates.insertions,
        "CER": rates.cer,
        "interval": rates.interval,
        "confusions": [
            {"count": count, "reference": reference, "hypothesis": hypothesis}
            for (reference, hypothesis), count in commonest
        ],
    }
    if system.pairs is not None:
        report["by utterance"] = [
            {
                "id": str(key),
                "words": errors.words,
                "substitutions": errors.substitutions,
                "deletions": errors.deletions,
                "insertions": errors.insertions,
                "reference": reference,
                "hypothesis": hypothesis,
            }
            for key, errors, (reference, hypothesis) in zip(system.ids, rates.by_utterance, system.pairs)
        ]
    return report | {"members": system.members, "signature": rates.signature}


def recognisers_report(systems: Sequence[System]) -> Report:
    """Return one system's report, or those of several under "systems", each tested against the first."""
    baseline, *others = systems
    if not others:
        return _system_report(baseline)
    reports = [{"name": system.name, **_system_report(system)} for system in systems]
    for system, report in zip(others, reports[1:]):
        report["p"] = system.rates.p_value(baseline.rates)
    return {"systems": reports}


def _labelled_rows(title: str, rows: Mapping[str, Mapping[str, Any]], width: int = 18) -> Iterator[str]:
    """Yield a table with a heading, aligned with spaces."""
    columns = next(iter(rows.values()), {})
    for name, cells in ((title, {column: column for column in columns}), *rows.items()):
        yield f"{name:<{width}}" + "".join(f"{value:>14}" for value in cells.values())


def _tab_rows(rows: Sequence[Mapping[str, Any]]) -> Iterator[str]:
    """Yield a table with a heading, and tabs between its cells. Spaces cannot align right-to-left text."""
    for row in (rows[0], *(row.values() for row in rows)):
        yield "\t".join(cell(str(value)) for value in row)


def _report_lines(report: Report) -> Iterator[str]:
    for name, value in report.items():
        if name == "signature":
            yield from ("", value)
        elif name == "interval":
            shown = (
                "none, from one utterance" if report["utterances"] == 1 else "{:.2f} to {:.2f}".format(*value)
            )
            yield f"{'95% interval of WER':<22}{shown:>14}"
        elif name == "members":
            used = ", ".join(f"{role} from {member!r}" for role, member in value.items())
            yield from ("", f"read: {used}") if used else ()
        elif isinstance(value, list):
            titles = ["commonest confusions"] if name == "confusions" else []
            yield from ("", *titles, *_tab_rows(value)) if value else ()
        elif isinstance(value, dict):
            yield from ("", *_labelled_rows(name, value))
        else:
            yield f"{name:<28}{'-' if value is None else value:>8}"


def _comparison_lines(systems: Sequence[Report]) -> Iterator[str]:
    """Yield a table with a row for each system, and then each system's details."""
    rows = {
        f"{number}. {system['name']}": {
            "WER": f"{system['WER']:.2f}",
            "95% interval": "-" if system["utterances"] == 1 else "{:.2f}-{:.2f}".format(*system["interval"]),
            "spacing aside": f"{system['WER, spacing aside']:.2f}",
            "CER": f"{system['CER']:.2f}",
            "p against 1": f"{system['p']:.3f}" if "p" in system else "-",
        }
        for number, system in enumerate(systems, 1)
    }
    yield from _labelled_rows("system", rows, width=2 + max(map(len, rows)))
    for title, system in zip(rows, systems):
        yield from ("", title)
        yield from _report_lines({name: value for name, value in system.items() if name not in ("name", "p")})


def as_text(report: Report) -> str:
    """Lay out a report for a reader."""
    lines = _comparison_lines(report["systems"]) if "systems" in report else _report_lines(report)
    return "\n".join(lines).lstrip()
