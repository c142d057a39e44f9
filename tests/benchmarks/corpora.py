"""The corpus folder: eval/*.tsv, train/, lists/ and scale/."""

import itertools
import sys
from pathlib import Path

from wordseg_lm.evaluation.examples import read_examples
from wordseg_lm.files.sources import read_lines


class Corpora:
    def __init__(self, folder):
        self.folder = Path(folder)
        self.gold = self._only("train/*.txt")

    def _only(self, pattern):
        found = sorted(self.folder.glob(pattern))
        if not found:
            sys.exit(f"{self.folder}: has no {pattern}; see docs/figures.md for the layout")
        return found[0]

    def sets(self):
        """Each evaluation set by name, with its examples and its input kind."""
        for path in sorted(self.folder.glob("eval/*.tsv")):
            yield path.stem, *read_examples(str(path), None, None)

    def model_arguments(self):
        lists = sorted(self.folder.glob("lists/*.txt"))
        options = [
            item for path in lists for item in ("--people" if path.stem == "persons" else "--words", path)
        ]
        return [self._only("train/*.tar.*"), "--gold", self.gold, *options]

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
