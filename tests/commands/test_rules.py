"""A rule of the user's always holds, and a row that cannot be used is named."""

import json
import pickle
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.conftest import CORPUS, MISREAD, wordseg, zwnj
from wordseg_lm.decisions import Decisions, Rule, house_style
from wordseg_lm.decoding.decoder import Decoder
from wordseg_lm.errors import InputError
from wordseg_lm.model.model import Model
from wordseg_lm.options import Options
from wordseg_lm.review.answers import read_rules
from wordseg_lm.review.changes import text_changes
from wordseg_lm.script.edits import edited

LINES = CORPUS.read_text("utf-8").splitlines()


def style(*pairs):
    return Decisions.of(Rule(old, new, True, everywhere=True) for old, new in pairs)


def answers(*rows):
    return Decisions.of(Rule(*row) for row in rows)


def warnings(*rows, header="old,new,accept"):
    return read_rules("\n".join([header, *rows]).encode(), "t.csv")[1]


@pytest.mark.parametrize("level", ["written", "word"])
@pytest.mark.parametrize(
    ("old", "new", "text", "wanted"),
    [
        ("اس کا", "اسکا", "یہ اس کا گھر ہے اور وہ اسکا باغ", "یہ اسکا گھر ہے اور وہ اسکا باغ"),
        ("گھر سے", "گھرسے", "وہ گھرسے آیا", "وہ گھرسے آیا"),
        ("گھر سے", "گھرسے", "وہ گھر سےآیا", "وہ گھرسے آیا"),
        ("کرتے", "کیا کرتے", "لوگ کام کر تے ہیں", "لوگ کام کیا کرتے ہیں"),
        ("کیلئے", "کے لیے", "یہ تمہارے دوست کیلئے ہے", "یہ تمہارے دوست کے لیے ہے"),
        ("کے لیے", "کیلئے", "یہ دوست کے لیے ہے", "یہ دوست کیلئے ہے"),
        ("اس کا", "اسکا", "یہ اُس كا گھر ہے", "یہ اُسكا گھر ہے"),
        ("اُس کا", "اُسکا", "یہ اِس کا گھر ہے", "یہ اِس کا گھر ہے"),
        ("اس", "اُس", "اس نے اِس سے کہا", "اُس نے اِس سے کہا"),
        ("اس کا", "اسکا", "یہ اس\xa0کا اور اس\tکا ہے", "یہ اسکا اور اس\tکا ہے"),
        ("اس کا", "اسکا", "پاس کا گھر اور اس کام میں", "پاس کا گھر اور اس کام میں"),
        ("کہا", "بولا", "وہ کھا کر گیا اور کہا", "وہ کھا کر گیا اور بولا"),
        ("گھر", "مکان", "گھر میں /data/گھر/a.txt ہے", "مکان میں /data/گھر/a.txt ہے"),
        ("گلاس", "پیالہ", "یہ ﮔﻼﺱ ہے", "یہ پیالہ ہے"),
        ("TV", "ٹی وی", "یہ TV نیا ہے", "یہ ٹی وی نیا ہے"),
        ("اس کا", zwnj("اس_کا"), "یہ اس کا گھر ہے", zwnj("یہ اس_کا گھر ہے")),
    ],
    ids=[
        *("either form", "against a repair", "after a cut", "after a join", "letters and a cut"),
        *("letters and a join", "other code points", "other diacritics", "a diacritic", "layout"),
        *("whole words", "the two hehs", "a path", "presentation forms", "Latin", "ZWNJ"),
    ],
)
def test_a_rule_holds(segmenter, level, old, new, text, wanted):
    options = {"level": level, "decisions": style((old, new))}
    assert segmenter.segment(text, **options) == wanted
    assert segmenter.segment(wanted, **options) == wanted
    assert edited(text, [(c.start, c.end, c.new) for c in segmenter.changes(text, **options)]) == wanted
    assert "/" in text or [token.text for token in segmenter.tokenize(text, **options)] == wanted.split()


@pytest.mark.parametrize("forms", [("NFC", "NFD"), ("NFD", "NFC"), ("NFD", "NFD")])
def test_a_rule_holds_in_any_normal_form_and_keeps_the_text_s(segmenter, forms):
    rule = [unicodedata.normalize(forms[0], words) for words in ("جائے گی", "جائےگی")]
    text = unicodedata.normalize(forms[1], "بس آج جائے گی")
    assert segmenter.segment(text, decisions=style(rule)) == text.replace(" گی", "گی")


@pytest.mark.parametrize("option", ["respell", "canonical"])
def test_a_rule_comes_after_every_rewriting(segmenter, option):
    rules, text = style(("ہوں گے", "ہونگے")), "وہ خوش ہونگے اور ہم وہاں ہوں گے"
    assert segmenter.segment(text, decisions=rules, **{option: True}) == text.replace("ہوں گے", "ہونگے")


def test_a_rule_and_a_correction_overrule_mending(segmenter):
    mendings = ((line, c) for line in MISREAD.splitlines() for c in segmenter.changes(line, mend=True))
    line, mending = next((line, change) for line, change in mendings if change.kind == "mending")
    for decisions, wanted in [
        (style((mending.old, "لفظ")), ["لفظ"]),
        (answers((mending.old, "لفظ", True)), ["لفظ"]),
        (style(("لفظ", mending.old)), []),
        (answers((mending.old, mending.new, False)), []),
    ]:
        changes = segmenter.changes(line, mend=True, decisions=decisions)
        assert [c.new for c in changes if mending.start <= c.start < mending.end] == wanted


@pytest.mark.parametrize(
    "options", [{"mend": True, "level": "written"}, {"normalize": True, "punctuation": True, "respell": True}]
)
def test_refusing_every_row_of_the_table_changes_nothing_and_accepting_makes_the_repair(options):
    text = MISREAD[:250] if "mend" in options else "وہ  كل گھرسے آیا ،اور ہم كام کر تے ہونگے"
    model = Model(None)
    repair = Decoder(model, Options(**options)).repair(text)
    for accept, wanted in ((False, text), (True, repair)):
        decisions = answers(*((change.old, change.new, accept) for change in text_changes(text, repair)))
        assert Decoder(model, Options(**options, decisions=decisions)).repaired(text) == wanted
    assert repair != text


def test_a_rule_holds_where_a_long_line_is_divided(segmenter):
    line, rules = "وہ گھر سے آیا " * 900, style(("وہ گھر سے آیا", "وہ باہر سے آیا"))
    assert segmenter.segment(line, decisions=rules) == line.replace("گھر", "باہر")


def test_a_longer_rule_is_an_exception_to_a_shorter(segmenter):
    rules = style(("لیے", "لئے"), ("کیلئے", "کے لیے"))
    assert segmenter.segment("اس لیے یہ دوست کیلئے ہے", decisions=rules) == "اس لئے یہ دوست کے لیے ہے"


def test_a_corrected_change_is_obeyed_and_stays(segmenter):
    corrected = answers(("گھرسے", "گھر میں سے", True), ("کر تے", "کر تے", True))
    wanted = "وہ گھر میں سے آیا اور لوگ کام کر تے ہیں"
    assert segmenter.segment("وہ گھرسے آیا اور لوگ کام کر تے ہیں", decisions=corrected) == wanted
    assert segmenter.segment(wanted, decisions=corrected, min_confidence=1) == wanted


def test_an_accepted_change_leaves_real_words_that_the_model_finds_right(segmenter):
    text = "وہ لوگ جو اب یہاں رہتے ہیں"
    assert segmenter.segment(text, decisions=answers(("جو اب", "جواب", True))) == text


def test_a_refusal_of_any_change_keeps_a_word_within_a_longer_change(segmenter):
    text = "لوگ کام کر تے ہیں"
    assert segmenter.segment(text, decisions=answers(("کام کر", "", False))) == text


def test_normalising_can_be_refused(segmenter):
    refusal = answers(("علي", "علی", False))
    assert segmenter.segment("علي كي کتاب", normalize=True, decisions=refusal) == "علي کی کتاب"


@st.composite
def lines_with_rules(draw):
    """A line, and rules that join, cut or respell some of its neighbouring words, in either direction."""
    line = draw(st.sampled_from(LINES))
    words, pairs = line.rstrip("۔؟").split(), []
    for at in draw(st.lists(st.integers(0, len(words) - 2), min_size=1, max_size=4)):
        first, second = words[at : at + 2]
        other = draw(st.sampled_from([first + second, f"{first} نیا {second}", f"{second} {first}", "قلم"]))
        pairs.append(draw(st.permutations([f"{first} {second}", other])))
    return line, style(*pairs)


@given(lines_with_rules())
def test_a_second_pass_changes_nothing(segmenter, line_and_rules):
    line, rules = line_and_rules
    once = segmenter.segment(line, level="written", decisions=rules)
    assert segmenter.segment(once, level="written", decisions=rules) == once


@settings(max_examples=40)
@given(lines_with_rules(), st.sampled_from(["typed", "ocr", "unspaced"]))
def test_the_changes_and_the_tokens_agree_with_the_text(segmenter, line_and_rules, kind):
    line, rules = line_and_rules
    line, options = line.replace("ے ", "ے"), {"input": kind, "decisions": rules}
    text = segmenter.segment(line, **options)
    assert edited(line, [(c.start, c.end, c.new) for c in segmenter.changes(line, **options)]) == text
    assert "".join(token.text for token in segmenter.tokenize(line, **options)) == text.replace(" ", "")


def test_every_format_shows_a_rule_s_words(tmp_path):
    (rules := tmp_path / "style.csv").write_text("old,new,accept\nکیلئے,کے لیے,yes\n", "utf-8")

    def output(name):
        return wordseg("segment", "--decisions", rules, "--format", name, stdin="یہ دوست کیلئے ہے\n").out

    record = json.loads(output("jsonl"))
    assert [(c["old"], c["kind"], c["confidence"]) for c in record["changes"]] == [("کیلئے", "decision", 1)]
    assert output("tokens") == "یہ دوست کے لیے ہے\n"
    assert ">کیلئے</del>" in output("html") and "لیے<" in output("tags")


def test_rules_can_be_pickled():
    rules = [Rule("اس کا", "اسکا", True, True), Rule("گھرسے", "", False)]
    assert pickle.loads(pickle.dumps(Decisions.of(rules))).rules == rules


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        (["اس کا,اسکا,yes", "اسکا,اس کا,yes"], "row 2: is not used, since row 3 contradicts it"),
        (["لیے,لئے,yes", "ليے,لیئے,yes"], "row 2: is not used, since row 3 contradicts it"),
        (["لیے,لئے,yes", "لئے,لیئے,yes"], "row 2: row 3 changes its new words again"),
        (["اس کا,اسکا,"], "row 2: is not used, since it has no answer"),
        (["اس کا,اس<b>کا,yes"], "row 2: is not used, since its new words bring in '<'"),
        (['"اس\nکا",اسکا,yes'], "row 2: is not used, since its old words have a tab or a line end"),
        (["\u064e,اس,yes"], "row 2: is not used, since its old or new words have no letter"),
    ],
)
def test_a_row_that_cannot_be_used_is_named(rows, said):
    [warning] = warnings(*rows)
    assert warning.startswith(f"t.csv, {said}")


def test_of_rules_that_contradict_each_other_the_later_holds(segmenter):
    rules = style(("اس کا", "اسکا"), ("اسکا", "اس کا"), ("گھر", "مکان"), ("مکان", "محل"))
    assert segmenter.segment("اسکا گھر اور اس کا مکان", decisions=rules) == "اس کا محل اور اس کا محل"


@given(st.lists(st.tuples(*[st.sampled_from(["گھر", "باغ", "شہر", "محل", "کھیت"])] * 2), max_size=8))
def test_no_rule_of_a_house_style_undoes_another(pairs):
    rules, conflicts = house_style(Rule(old, new, True, True) for old, new in pairs)
    new_words = {rule.old: rule.new for rule in rules}
    assert len(new_words) == len(rules)
    assert all(new_words.get(new, new) == new for new in new_words.values())
    assert {pair for pair in pairs if pair not in new_words.items()} <= {c.rule[:2] for c in conflicts}


def test_answers_for_opposite_changes_do_not_contradict_each_other():
    rows = ["جو اب,جواب,2,0.8,yes", "جواب,جو اب,1,0.6,yes", "گھرسے,گھر سے,1,0.9,"]
    assert warnings(*rows, header="old,new,count,confidence,accept") == []


def test_a_table_with_no_answer_at_all_is_named():
    assert "has no answers" in warnings("گھرسے,گھر سے,1,", header="old,new,count,accept")[0]


def test_a_refusal_whose_new_words_are_the_old_refuses_any_change():
    assert read_rules("old,new,accept\nگھرسے,گھرسے,no".encode(), "t.csv")[0] == [Rule("گھرسے", "", False)]


def test_two_tables_pasted_together_are_read_as_one():
    rules, said = read_rules("old,new,accept\nلیے,لئے,yes\n\nAccept,Old,New\nno,گھرسے,\n".encode(), "t.csv")
    assert (rules, said) == ([Rule("لیے", "لئے", True, True), Rule("گھرسے", "", False)], [])


def test_an_open_document_spreadsheet_is_named():
    with pytest.raises(InputError, match="OpenDocument"):
        read_rules(b"PK\x03\x04" + bytes(26) + b"mimetypeapplication/vnd.oasis.opendocument.spreadsheet", "t")


@pytest.mark.parametrize(
    ("old", "new", "text", "wanted"),
    [
        ("ﷺ", "صلی اللہ علیہ وسلم", "نبیﷺ نے کہا", "نبی صلی اللہ علیہ وسلم نے کہا"),
        ("اعلی", "اعلا", "یہ اعلیٰ کام ہے", "یہ اعلا کام ہے"),
    ],
)
def test_new_letters_make_whole_words(old, new, text, wanted):
    assert Decoder(Model(), Options(level="written", decisions=style((old, new)))).repaired(text) == wanted


def test_a_rule_and_a_refusal_of_its_words_are_both_named():
    [warning] = warnings("ان کی,انکی,yes", "ان کی,,no")
    assert "row 2" in warning and "row 3" in warning


def listed_again(tmp_path, table, **options):
    """Write the table of changes over an earlier one, and return what the file then holds."""
    (path := tmp_path / "t.tsv").write_text(table, "utf-8")
    text = "وہ گھرسے آیا\nلوگ کام کر تے ہیں\n"
    wordseg("segment", "--level", "written", "--format", "changes", "-o", path, stdin=text, **options)
    return path.read_text("utf-8-sig")


def test_answers_above_the_header_and_notes_with_no_heading_are_kept(tmp_path):
    table = listed_again(tmp_path, "گھرسے\tگھر سے\tno\nold\tnew\taccept\nکر تے\tکرتے\tno\task Sana\n")
    assert table.count("\tno") == 2
    assert "ask Sana" in table


def test_a_table_whose_header_was_changed_is_not_replaced(tmp_path):
    table = "old\tnew\taccept?\nگھرسے\tگھر سے\tno\n"
    assert listed_again(tmp_path, table, fails=True) == table


def test_a_corrected_change_is_not_asked_again(tmp_path):
    table = listed_again(tmp_path, "old\tnew\tcount\tconfidence\taccept\nکر تے\tکرتی\t1\t0.9\tyes\n")
    assert "کرتی" in table
    assert "\tکرتے\t" not in table
