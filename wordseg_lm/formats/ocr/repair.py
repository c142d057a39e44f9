"""Segmenting a document's line, and keeping track of where each word came from."""

from wordseg_lm.decoding.decoder import Decoder


class LineRepair:
    def __init__(self, decoder: Decoder) -> None:
        self._decoder, self._options = decoder, decoder.options

    def text(self, text: str) -> str:
        return self._decoder.repaired(text)

    def __call__(self, text: str) -> list[tuple[str, list[tuple[int, int]]]]:
        words: list[tuple[list[str], list[tuple[int, int]]]] = [([], [])]
        for passage in self._decoder.passages(text):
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
