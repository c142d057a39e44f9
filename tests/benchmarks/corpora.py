"""The corpus folder: eval/*.tsv, train/, lists/, scans/ and scale/."""

import itertools
import sys
from pathlib import Path

from wordseg_lm.evaluation.examples import Example
from wordseg_lm.files.sources import read_lines


class Corpora:
    def __init__(self, folder):
        self.folder = Path(folder)
        self.gold = self._only("train/*.txt")

    def _only(self, pattern):
        found = sorted(self.folder.glob(pattern))
        if not found:
            sys.exit(f"{self.folder}: has no {pattern}; see docs/development.md for the layout")
        return found[0]

    def examples(self, name):
        """⏎ ends a line, in a set whose rows are passages."""
        rows = read_lines(str(self._only(f"eval/{name}.tsv")))
        return [Example(*row.replace("⏎", "\n").split("\t")) for row in rows]

    def lists(self):
        paths = sorted(self.folder.glob("lists/*.txt"))
        return [
            item for path in paths for item in ("--people" if path.stem == "persons" else "--words", path)
        ]

    def training(self):
        return [self._only("train/*.tar.*"), "--gold", self.gold]

    def large(self):
        return (line.replace("\0", " ").strip() for line in read_lines(str(self._only("scale/*"))))

    def sample(self, words, step):
        """So many words, in distinct lines that are taken at a step from the large corpus."""
        lines = {}
        for line in itertools.islice(self.large(), 0, None, step):
            if line and line not in lines:
                lines[line] = None
                words -= len(line.split())
                if words <= 0:
                    break
        return list(lines)


def write_lines(path, lines):
    with open(path, "w", encoding="utf-8") as file:
        file.writelines(line + "\n" for line in lines)
    return path
