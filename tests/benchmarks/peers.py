"""The peers, as filters: `python peers.py crf|symspell MODEL LEVEL`. Neither imports the project to run."""

import sys
import unicodedata

ZWNJ = "\u200c"
_NON_JOINERS = frozenset("اآدڈذرڑزژوے")
# After Zia, Raza and Athar (2018): the n-grams of up to three characters that end at a character or start
# after it, those of up to four that it starts or ends, and the characters two away.
_SPANS = sorted(
    {span for n in (1, 2, 3) for span in ((-n, 0), (1, 1 + n))}
    | {span for n in (1, 2, 3, 4) for span in ((1 - n, 1), (0, n))}
    | {(-2, -1), (2, 3)}
)


def _observations(text):
    rows = []
    for index, char in enumerate(text):
        row = [f"{a}:{b}={text[index + a : index + b]}" for a, b in _SPANS if index + a >= 0]
        rows.append(
            [*row, unicodedata.category(char), unicodedata.bidirectional(char), f"{char in _NON_JOINERS}"]
        )
    return rows


def _letters(line):
    return line.rstrip("\n").replace(" ", "").replace(ZWNJ, "")


def train_crf(gold, path):
    import pycrfsuite

    trainer = pycrfsuite.Trainer(params={"c1": 1.0, "c2": 0.001, "max_iterations": 60}, verbose=False)
    for line in gold.read_text("utf-8").splitlines():
        line = "".join(char for char in line if not unicodedata.combining(char))
        tags = [
            {" ": "S", ZWNJ: "Z"}.get(before, "-")
            for before, char in zip("." + line, line)
            if char not in " " + ZWNJ
        ]
        trainer.append(_observations(_letters(line)), tags)
    trainer.train(str(path))


def write_symspell_dictionary(path):
    """The words and frequencies of the bundled model, so that only the method differs."""
    from wordseg_lm.model import folder
    from wordseg_lm.model.model import Model

    model = Model()
    words = model.files.lines(folder.WORDS)
    path.write_text("".join(f"{w} {round(10 ** (12 + model.words.phrase(w)))}\n" for w in words), "utf-8")


def _crf(path, level):
    import pycrfsuite

    tagger, marks = pycrfsuite.Tagger(), {"S": " ", "Z": " " if level == "morpheme" else ZWNJ, "-": ""}
    tagger.open(path)
    return lambda text: "".join(marks[tag] + char for tag, char in zip(tagger.tag(_observations(text)), text))


def _symspell(path, _level):
    from symspellpy import SymSpell

    speller = SymSpell(max_dictionary_edit_distance=0)
    speller.load_dictionary(path, 0, 1, encoding="utf-8")
    return lambda text: speller.word_segmentation(text).segmented_string if text else ""


if __name__ == "__main__":
    name, *arguments = sys.argv[1:]
    segment = {"crf": _crf, "symspell": _symspell}[name](*arguments)
    for line in sys.stdin:
        print(segment(_letters(line)))
