import json

import pytest

from tests.conftest import wordseg, zwnj
from wordseg_lm.evaluation.calibration import reliability
from wordseg_lm.evaluation.categories import by_category
from wordseg_lm.evaluation.examples import Example
from wordseg_lm.evaluation.measures import measure
from wordseg_lm.model.model import Model


def report(gold, *arguments):
    return json.loads(wordseg("evaluate", "-", "--format", "json", *arguments, stdin=zwnj(gold)).out)


def test_rates_can_be_checked_on_paper():
    pairs = [("وہ گھر گیا۔", "وہ گھر گیا ۔"), ("وہ غظغ ظغ سےملا", "وہ غظغظغ سے ملا")]
    assert measure(Model().lexicon, pairs, "word") == {
        "sentences": 2,
        "left out for other letters": 0,
        "words": 7,
        "unknown words": 1,
        "sentence identification": 50.0,
        "word identification": 57.14,
        "known-word identification": 66.67,
        "unknown-word identification": 0.0,
        "precision": 57.14,
        "F1": 57.14,
        "word error rate": 42.86,
        "character error rate": 8.0,
    }


def test_errors_by_category():
    given, output = "گھرسے دولت مند بار بار ٹی وی جوان کر تے", "گھر سے دولت_مند بار بار ٹی_وی جو ان کرتے"
    table = by_category(
        [Example(given, zwnj("گھر سے دولت_مند بار_بار ٹی_وی جوان کرتے"))], [zwnj(output)], "compound"
    )
    assert {name: list(row.values()) for name, row in table.items()} == {
        "omission": [1, 1, 1],
        "affixation": [1, 1, 0],
        "reduplication": [1, 0, 0],
        "abbreviation": [1, 1, 0],
        "compound": [0, 0, 0],
        "inside a word": [1, 1, 0],
    }


def test_reliability_bands():
    assert reliability([(0.5, True), (0.3, False), (1.0, True)]) == {
        "0.00-0.60": {"changes": 2, "confidence": 40.0, "right": 50.0},
        "0.99-1.00": {"changes": 1, "confidence": 100.0, "right": 100.0},
    }


@pytest.mark.parametrize(
    ("gold", "kind"),
    [("وہ دولت_مند ہے", "ligatures"), ("وہگھرہے\tوہ گھر ہے", "unspaced"), ("وہ گھرہے\tوہ گھر ہے", "typed")],
)
def test_the_input_is_made_or_recognised(gold, kind):
    found = report(gold, "--calibration")
    assert (found["F1"], list(found["confidence"].values())[-1]["right"]) == (100, 100)
    assert f"input:{kind}" in found["signature"]


def test_the_papers_table():
    table = report("حکومت نے فیصلہ کیا", "--table")["words / sentences"]
    assert len(table) == 14
    assert table["vote"] == {f"beam {beam}": "100.0 / 100.0" for beam in (10, 20, 30, 40, 50)}


@pytest.mark.parametrize(("gold", "problem"), [("\n", "no sentences"), ("گھر\tگھر\nگھر\n", "line 2")])
def test_bad_gold_is_refused(gold, problem):
    assert problem in wordseg("evaluate", "-", stdin=gold, fails=True).err
