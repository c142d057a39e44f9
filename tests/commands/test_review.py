"""A proofreader's round trip: the table of changes, and the decisions that are read back from it."""

import csv
import io
import json
import pickle
from contextlib import closing

import openpyxl
import pytest

from tests.conftest import wordseg
from wordseg_lm import Segmenter
from wordseg_lm.decisions import Rule
from wordseg_lm.files.source import Source
from wordseg_lm.review.answers import read_decisions, read_rules
from wordseg_lm.review.sheets import records
from wordseg_lm.review.table import rules_as_bytes

TEXT = "وہ گھرسے آیا\nلوگ کام کر تے ہیں\nہم گھرسے نکلے اور گھر سے دور گئے\n"
REFUSED = TEXT.replace("کر تے", "کرتے")  # when the cut of گھرسے is refused
NO = [["old", "new", "accept"], ["گھرسے", "گھر سے", "no"]]


@pytest.fixture
def article(tmp_path):
    (path := tmp_path / "article.txt").write_text(TEXT, "utf-8")
    return path


def table(*arguments, **options):
    written = wordseg("segment", *arguments, "--format", "changes", **options).stdout.decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(written), dialect="excel-tab"))


def saved(path, rows, separator="\t", encoding="utf-8"):
    if path.suffix == ".xlsx":
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(path)
    else:
        with path.open("w", encoding=encoding, newline="") as file:
            csv.writer(file, delimiter=separator).writerows(rows)
    return path


def test_each_distinct_change_has_one_row_over_all_files(article, tmp_path):
    (other := tmp_path / "b.csv").write_text("id,text\n1,تم گھرسے چلو\n", "utf-8")
    rows = {row["old"]: row for row in table(article, other)}
    cut = rows["گھرسے"]
    assert len(rows) == 2 and 0.5 < float(cut["confidence"]) <= 1
    assert [cut[name] for name in ("new", "count", "seen", "accept")] == ["گھر سے", "3", "1", ""]
    assert (cut["example"], cut["place"]) == ("وہ گھرسے آیا", f"{article}, line 1, column 4")
    assert table(article, other, "--jobs", 2) == list(rows.values())


def test_a_change_whose_new_form_is_never_written_comes_first():
    assert [row["seen"] for row in table(stdin=TEXT + "گھر سے\n" * 30)] == ["0", "31"]


def test_an_example_cannot_become_a_formula():
    assert table(stdin="=SUM(1) وہ گھرسے آیا\n")[0]["example"].startswith("'=")


@pytest.mark.parametrize(
    ("name", "how"),
    [
        ("a.tsv", ()),
        ("a.csv", (",", "utf-8-sig")),
        ("a.csv", (";",)),
        ("a.txt", ("\t", "utf-16")),
        ("a.xlsx", ()),
    ],
)
def test_the_table_is_read_back_however_it_was_saved(article, name, how):
    rows = [row | {"accept": "No" * (row["old"] == "گھرسے"), "note": "a, b"} for row in table(article)]
    cells = [list(reversed(row)) for row in (rows[0], *(row.values() for row in rows))]
    decisions = saved(article.with_name(name), cells, *how)
    assert wordseg("segment", article, "--decisions", decisions).out == REFUSED


def test_decisions_hold_in_every_way_to_run(article, tmp_path):
    decisions = saved(tmp_path / "no.tsv", NO)
    assert wordseg("segment", article, "--decisions", decisions, "--jobs", 2).out == REFUSED
    assert wordseg("segment", "--as", "html", "--decisions", decisions, stdin=TEXT).out == REFUSED
    assert wordseg("segment", "--check", "--decisions", decisions, stdin=REFUSED).err == ""
    assert wordseg("segment", "--diff", "--decisions", decisions, stdin=REFUSED).out == ""
    assert pickle.loads(pickle.dumps(Segmenter(decisions=decisions))).segment(TEXT) == REFUSED


def test_yes_overrules_the_least_confidence(tmp_path):
    decisions = saved(tmp_path / "yes.tsv", [[*NO[0], "count"], ["کر تے", "کرتے", "yes", "1"]])
    assert Segmenter(decisions=decisions, min_confidence=1).segment("لوگ کام کر تے ہیں") == "لوگ کام کرتے ہیں"


def test_a_row_written_by_hand_sets_a_house_style(tmp_path):
    decisions = saved(tmp_path / "style.tsv", [NO[0], ["ہوگا", "ہو گا", "yes"]])
    assert Segmenter(level="written", decisions=decisions).segment("کل یہ ہوگا") == "کل یہ ہو گا"


def test_a_no_break_space_that_a_spreadsheet_put_in_does_not_hide_a_row(tmp_path):
    decisions = saved(tmp_path / "no.tsv", [NO[0], ["گھرسے", "گھر\xa0سے", "no"]])
    assert Segmenter(decisions=decisions).segment(TEXT) == REFUSED


def test_a_later_file_overrules_an_earlier(tmp_path):
    files = saved(tmp_path / "a.tsv", NO), saved(tmp_path / "b.tsv", [NO[0], [*NO[1][:2], "yes"]])
    assert [Segmenter(decisions=order).segment("وہ گھرسے آیا") for order in (files, files[::-1])] == [
        "وہ گھر سے آیا",
        "وہ گھرسے آیا",
    ]


@pytest.mark.parametrize(
    "row", [["گھرسے", "گھر سے", "perhaps"], ["", "گھر", "no"], ["گھرسے", "گھر سے", "yes"]]
)
def test_a_row_that_cannot_be_read_is_named(article, row):
    decisions = saved(article.with_name("a.tsv"), [*NO, row])
    assert "a.tsv, row 3" in wordseg("segment", article, "--decisions", decisions, fails=True).err


def test_a_change_can_be_found(article, tmp_path):
    said = wordseg("segment", article, "--check", status=1).err
    assert f'{article}, line 2, column 9: would change "کر تے" to "کرتے"' in said
    (path := tmp_path / "a.csv").write_text("id,text\n1,وہ گھرسے آیا\n", "utf-8")
    record = json.loads(wordseg("segment", path, "--field", "text", "--format", "jsonl").out)
    assert (record["file"], record["row"], record["column"]) == (str(path), 2, "text")


def test_a_new_table_shows_what_is_decided(article, tmp_path):
    rows = [[*NO[0], "count", "confidence"], ["کر تے", "کرتے", "yes", "1", "0.9"], ["نکلے", "چلے", "yes"]]
    listed = table(article, "--decisions", saved(tmp_path / "a.tsv", rows))
    assert [(row["old"], row["accept"]) for row in listed[:1]] == [("گھرسے", "")]
    assert {(row["old"], row["accept"]) for row in listed[1:]} == {("کر تے", "yes"), ("نکلے", "yes")}


@pytest.mark.parametrize("name", ["a.tsv", "a.csv", "a.xlsx"])
@pytest.mark.parametrize("is_obeyed", [False, True])
def test_a_new_table_keeps_what_was_written_in_the_one_that_it_replaces(article, name, is_obeyed):
    rows = [
        ["old", "new", "count", "confidence", "accept", "why"],
        ["گھرسے", "گھر سے", "7", "0.5", "no", "=a name"],
        ["نکلے", "چلے", "", "", "ہاں", ""],
        ["آیا", "آ یا", "1", "0.5", "", ""],
    ]
    path = saved(
        article.with_name(name), rows if name != "a.xlsx" else [[c.lstrip("=") for c in r] for r in rows]
    )
    before = read_decisions([str(path)]).rules
    done = wordseg("segment", article, "--format", "changes", "-o", path, *["--decisions", path] * is_obeyed)
    assert name in done.err and read_decisions([str(path)]).rules == before
    with closing(Source.at(str(path))) as source:
        kept = [(cells["old"], cells["accept"], cells["why"][-6:]) for _, cells in records(source)]
    assert kept == [("کر تے", "", ""), ("گھرسے", "no", "a name"), ("نکلے", "ہاں", "")]


def test_a_table_that_cannot_be_read_is_not_replaced(article):
    (path := article.with_name("a.tsv")).write_text(damaged := 'old\tnew\taccept\n"گھرسے\t\tno\n', "utf-8")
    assert "row 2" in wordseg("segment", article, "--format", "changes", "-o", path, fails=True).err
    assert path.read_text("utf-8") == damaged


def test_a_table_never_replaces_a_list_of_words(article):
    (path := article.with_name("words.txt")).write_text("گھر\n", "utf-8")
    wordseg("segment", article, "--words", path, "--format", "changes", "-o", path, fails=True)
    assert path.read_text("utf-8") == "گھر\n"


def test_a_workbook_of_changes_is_ready_to_fill_in(tmp_path):
    wordseg(
        "segment", "--format", "changes", "-o", path := tmp_path / "a.xlsx", stdin="=1+1 وہ گھرسے آیا\x01"
    )
    sheet = (book := openpyxl.load_workbook(path)).active
    [choices] = sheet.data_validations.dataValidation
    assert sheet.sheet_view.rightToLeft and "H2" in choices.sqref and choices.formula1 == '"yes,no"'
    assert (sheet["C2"].value, sheet["F2"].data_type, sheet["F2"].value[:4]) == (1, "s", "=1+1")
    sheet["H2"] = "no"
    book.save(path)
    assert Segmenter(decisions=path).segment(TEXT) == REFUSED


@pytest.mark.parametrize("as_workbook", [False, True])
def test_rules_are_saved_and_read_back(as_workbook):
    rules = [Rule("گھرسے", "", False), Rule("-وہ", "- وہ", True), Rule("'لیے", "'لئے", True, everywhere=True)]
    assert read_rules(rules_as_bytes(rules, as_workbook), "a") == (rules, [])
