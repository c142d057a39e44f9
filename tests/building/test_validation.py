"""`lm-build model --base` holds out some of its corpus, and reports on it."""

import random
import re

import pytest

from lm_build.validation import comparison, holding_out
from lm_build.validation.holding_out import HeldOut, count_words
from lm_build.validation.slips import Mistyped, differences, with_slips
from lm_build.workspace import workspace
from tests.conftest import CORPUS, build, zwnj
from wordseg_lm import Scorer
from wordseg_lm.model import folder

# Distinct sentences, with names and things that the small model does not know.
SENTENCES = [
    f"{giver} نے {day} کو {taker} سے {thing} اور {other} خریدا۔"
    for giver in ("زرمینہ", "شہروز", "ماہرہ", "دلاور")
    for day in ("پیر", "منگل", "بدھ", "اتوار")
    for taker in ("درزی", "لوہار", "سنار", "موچی")
    for thing in ("جوتا", "تالا", "زیور")
    for other in ("کپڑا", "ڈبا")
]


def split(paragraphs, share=0.05):
    with workspace() as work:
        held_out = HeldOut(share, work)
        return list(held_out.split(paragraphs)), held_out.paragraphs


def test_a_share_is_held_out_from_all_over_the_corpus_and_none_of_it_is_trained_on():
    training, held = split(SENTENCES * 2)
    assert sorted(training + held) == sorted(SENTENCES)
    assert len(held) == pytest.approx(0.05 * len(SENTENCES), rel=0.15)
    assert len({line.split()[0] for line in held}) == 4


def test_a_large_corpus_gives_up_no_more_than_the_limit(monkeypatch):
    monkeypatch.setattr(holding_out, "MOST_HELD_WORDS", 90)
    assert 70 <= sum(map(count_words, split(SENTENCES)[1])) <= 99


@pytest.mark.parametrize(
    "paragraphs",
    [
        SENTENCES[:20],
        SENTENCES[:1] * 1000,
        [" ".join(SENTENCES)],
        [f"line {n} of English" for n in range(999)],
    ],
    ids=["small", "repeated", "one line", "English"],
)
def test_a_corpus_that_can_spare_nothing_is_all_trained_on(paragraphs):
    assert split(paragraphs) == (list(dict.fromkeys(paragraphs)), [])


def test_slips_change_only_spaces_and_are_listed():
    text = zwnj(" ".join([*SENTENCES, "دولت_مند  آدمی 12 abc"]))
    mistyped = with_slips(text, random.Random(0))
    assert mistyped.text.replace(" ", "") == text.replace(" ", "")
    assert mistyped.slips == differences(text, mistyped.text)
    assert len(mistyped.slips) > 100
    assert differences("اب اسے", zwnj("اب_ا  سے")) == {2, 3}


def test_restored_slips_and_harm_are_counted_apart():
    paragraphs = [
        Mistyped("وہ گھر سے آیا", "وہ گھرسے آیا", {5}),
        Mistyped("وہ جا رہےتھے", "وہ جا رہےتھے", set()),  # the writer's own slip
        Mistyped("وہ گھر سے آیا", "وہ گھر سے آیا", set()),
    ]
    measures = comparison.measure(folder.BUNDLED, paragraphs)
    assert (measures.restored, measures.harmed) == (1, 1)


def test_adapting_ends_with_a_report(small_model, tmp_path):
    text = "".join(f"{line} \x1b[2J\n" for line in SENTENCES)
    done = build("model", "-", "--base", small_model, "--no-repair", "-o", tmp_path / "model", stdin=text)
    rows = re.findall(r"(?m)^lm-build: (\w+).*? +([\d,.]+)%? +([\d,.]+)%?$", done.err)
    figures = {name: [float(value.replace(",", "")) for value in values] for name, *values in rows}
    assert list(figures) == ["perplexity", "simulated", "harm"]
    assert figures["perplexity"][1] < figures["perplexity"][0] / 2
    assert figures["simulated"][1] >= figures["simulated"][0]
    examples = re.findall(r"before: (.*)\n.*after:  (.*)", done.err)
    assert examples
    assert all(before != after for before, after in examples)
    assert "\x1b" not in done.err
    assert Scorer(tmp_path / "model").score(SENTENCES[0]).unknown == 0


def test_a_small_corpus_is_said_to_be_too_small_unless_nothing_is_to_be_held_out(small_model, tmp_path):
    arguments = ["model", CORPUS, "--base", small_model, "--no-repair", "-o", tmp_path / "model"]
    assert "2,000 words" in build(*arguments).err
    assert build(*arguments, "--validation-share", "0").err == ""


def test_holding_out_needs_a_base(tmp_path):
    assert "add --base" in build("model", CORPUS, "--validation-share", "0.1", "-o", tmp_path, fails=True).err
