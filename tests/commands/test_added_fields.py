"""--add writes a repair or a figure beside a record's own members or columns."""

import csv
import io
import json

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.conftest import wordseg
from wordseg_lm import Scorer
from wordseg_lm.formats.json_members import slot_for, with_members
from wordseg_lm.formats.json_scanner import JsonFault, JsonScanner, path_and_parents

SLIP, REPAIRED = "وہ گھرسے آیا", "وہ گھر سے آیا"
KEYS = st.sampled_from("abc")
VALUES = st.recursive(
    st.sampled_from([None, 1, "}"]),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(KEYS, inner),
    max_leaves=6,
)


def added_to(record, keys):
    """Return a record with 7 at a path, or None if there is no room for it."""
    key, *rest = keys
    if not rest:
        return None if key in record else record | {key: 7}
    parent = {} if record.get(key) is None else record[key]
    inner = added_to(parent, rest) if isinstance(parent, dict) else None
    return inner and record | {key: inner}


@given(st.dictionaries(KEYS, VALUES), st.lists(KEYS, min_size=1, max_size=3), st.sampled_from([",", " , "]))
def test_a_member_is_added_as_it_would_be_to_the_parsed_record(record, keys, comma):
    line, path = json.dumps(record, separators=(comma, ":")), ".".join(keys)
    scanner = JsonScanner([], path_and_parents(path), by_line=True)
    scanner.record(line, 1)
    try:
        result = json.loads(with_members(line, [slot_for(path, scanner.values)], [7]))
    except JsonFault:
        result = None
    assert result == added_to(record, keys)


def test_several_figures_go_into_one_object_and_the_rest_keeps_its_spelling():
    line = f'{{"n":1.50,"meta":{{ }},"text":"{REPAIRED}"}}'
    done = wordseg("score", "--field", "text", "--add", "meta.ppl", "--add", "meta.f=fluency", stdin=line)
    score = Scorer().score(REPAIRED)
    members = json.dumps({"ppl": round(score.perplexity, 4), "f": round(score.fluency, 4)})[1:-1]
    assert done.out == line.replace("{ }", f"{{{members} }}")


RECORDS = [
    {"text": SLIP, "turns": [{"said": SLIP}, {"said": ""}], "meta": {"id": 1}},
    {"text": None, "turns": [], "meta": None},
]
ADDED = ["--field", "text", "--add", "meta.fixed", "--field", "turns.said", "--add", "said"]


def test_segment_adds_members_to_json_lines():
    done = wordseg("segment", *ADDED, stdin="".join(json.dumps(record) + "\n" for record in RECORDS))
    assert list(map(json.loads, done.out.splitlines())) == [
        RECORDS[0] | {"meta": {"id": 1, "fixed": REPAIRED}, "said": [REPAIRED, ""]},
        RECORDS[1] | {"meta": {"fixed": None}, "said": []},
    ]


def test_segment_adds_columns_to_parquet(tmp_path):
    pq.write_table(pa.Table.from_pylist(RECORDS), path := tmp_path / "a.parquet")
    wordseg("segment", path, *ADDED, "-o", path)
    assert pq.read_table(path).to_pylist() == [
        RECORDS[0] | {"meta": {"id": 1, "fixed": REPAIRED}, "said": [REPAIRED, ""]},
        RECORDS[1] | {"meta": {"id": None, "fixed": None}, "said": []},
    ]
    assert "already" in wordseg("segment", path, *ADDED, "-o", path, fails=True).err


def test_segment_adds_a_column_to_csv():
    table = f'id,Text,note\r\n1,"""a"", {SLIP}",x\r\n2,{SLIP}\r\n3,,y\r\n'
    done = wordseg("segment", "--field", "text", "--add", "fixed", stdin=table)
    assert list(csv.reader(io.StringIO(done.out))) == [
        ["id", "Text", "note", "fixed"],
        ["1", f'"a", {SLIP}', "x", f'"a", {REPAIRED}'],
        ["2", SLIP, "", REPAIRED],
        ["3", "", "y", ""],
    ]


def test_a_record_that_needs_no_repair_gets_its_member_in_place(tmp_path):
    (path := tmp_path / "a.jsonl").write_text(json.dumps({"text": REPAIRED}), "utf-8")
    wordseg("segment", path, "--field", "text", "--add", "fixed", "-o", path)
    assert json.loads(path.read_bytes()) == {"text": REPAIRED, "fixed": REPAIRED}


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ("segment --add a", "one --add for each --field"),
        ("segment --field text --add a --format tokens", "drop --format"),
        ("segment --field text --add text", "already"),
        ("score --field text --add text.ppl", "no object"),
        ("score --field text --add a --add a.b", "same place"),
    ],
)
def test_a_name_with_no_place_is_refused(arguments, named):
    assert named in wordseg(*arguments.split(), stdin=json.dumps({"text": SLIP}), fails=True).err


def test_a_number_that_json_forbids_is_kept():
    line = '{"id":007,"kind":"ppl","text":""}'
    done = wordseg("score", "--as", "jsonl", "--field", "text", "--add", "ppl", stdin=line)
    assert done.out == '{"id":007,"kind":"ppl","text":"", "ppl": null}'
