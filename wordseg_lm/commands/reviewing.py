"""`segment --format changes`: one table of the changes in all the files."""

from collections.abc import Iterable

from wordseg_lm.commands.pipeline import File, Result
from wordseg_lm.commands.places import Places
from wordseg_lm.commands.writing import by_file
from wordseg_lm.errors import WordsegError, report
from wordseg_lm.files.atomic import descriptor_of, output_file
from wordseg_lm.formats.runs import OBJECT
from wordseg_lm.review.tally import Tally
from wordseg_lm.script.edits import WordChange, word_changes

_NEAR = 4  # words on each side of a change, in its example
_REACH = 100  # characters in which those are looked for


def _example(text: str, change: WordChange) -> str:
    before = (text[max(0, change.start - _REACH) : change.start] + "|").splitlines()[-1][:-1]
    after = ("|" + text[change.end : change.end + _REACH]).splitlines()[0][1:]
    words = before.split(" ")[-_NEAR - 1 :], after.split(" ")[: _NEAR + 1]
    example = " ".join(words[0]) + text[change.start : change.end] + " ".join(words[1])
    return " ".join(example.replace(OBJECT, " ").split())


def _count(tally: Tally, file: File, results: Iterable[Result]) -> None:
    places = Places(file)
    for _, part, found, _ in results:
        for index, (text, changes) in enumerate(zip(part.texts, found)):
            tally.see(text)
            confidences = {(one.start, one.end, one.new): one.confidence for one in changes}
            for change in word_changes(text, confidences):
                least = min(map(confidences.__getitem__, change.edits))
                place = places.of(part, index, change.start)
                tally.add(*change.texts(text), least, _example(text, change), place)
        places.passed(part)


def write_table(results: Iterable[Result], path: str | None) -> int:
    """Return the exit status. One bad file does not stop the rest."""
    status = 0
    with output_file(path) as output, Tally() as tally:
        for file, group in by_file(results):
            try:
                _count(tally, file, group)
            except WordsegError as error:
                report(str(error))
                status = 1
        tally.write(output, has_mark=descriptor_of(path) is None or not output.isatty())
    return status
