"""Segmenting a document's line, and keeping track of where each word came from."""

from wordseg_lm.engine import Engine
from wordseg_lm.options import Options


class LineRepair:
    def __init__(self, engine: Engine, options: Options) -> None:
        self._engine, self._options = engine, options

    def text(self, text: str) -> str:
        return self._engine.repaired(text, self._options)

    def __call__(self, text: str) -> list[tuple[str, list[tuple[int, int]]]]:
        words: list[tuple[list[str], list[tuple[int, int]]]] = [([], [])]
        for passage in self._engine.passages(text, self._options):
            row = passage.row
            for separator, unit, offset in zip(
                passage.separators(self._options.level), (*row.texts, ""), row.offsets()
            ):
                if " " in separator and words[-1][1]:
                    words.append(([], []))
                else:
                    words[-1][0].append(separator.strip(" "))
                if unit:
                    words[-1][0].append(unit)
                    words[-1][1].append((passage.offset + offset, passage.offset + offset + len(unit)))
        return [(self._options.spelt("".join(pieces)), spans) for pieces, spans in words if spans]
