import json
import os
import pty
import signal
import subprocess
import time
from xml.etree import ElementTree

import pytest

from tests.conftest import BIN, CORPUS, wordseg

FUSED, SPACED = "وہ گھرسےآیا۔\n", "وہ گھر سے آیا۔\n"
UNSPACED = CORPUS.read_text("utf-8").replace(" ", "")


def start(*arguments, **options):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen([BIN / "wordseg-lm", "segment", *map(str, arguments)], **pipes | options)


def test_tokens():
    assert wordseg("segment", "--format", "tokens", stdin=FUSED + "\n").out == "وہ گھر سے آیا ۔\n\n"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("دولت مند", "<W><R>دولت</R><S>مند</S></W>"),
        ("غیر قانونی", "<W><P>غیر</P><R>قانونی</R></W>"),
        ("وزیر اعظم", ("<C1><W>وزیر</W><W>اعظم</W></C1>", "<C2><W>وزیر</W><W>اعظم</W></C2>")),
        ("شامِ وصال", "<C2><W>شامِ</W><W>وصال</W></C2>"),
        ("علم و ادب", "<C3><W>علم</W><W>و</W><W>ادب</W></C3>"),
        ("بار بار", "<Rd><W>بار</W><W>بار</W></Rd>"),
        ("ٹی وی", "<A><W>ٹی</W><W>وی</W></A>"),
        ("& \x01", '<W>&amp;</W> <W><char code="0001"/></W>'),
    ],
)
def test_tags(text, expected):
    output = wordseg("segment", "--format", "tags", stdin=text).out
    assert ElementTree.fromstring(output).tag == "text"
    assert output.split("<line>")[1].split("</line>")[0] in (
        [expected] if isinstance(expected, str) else expected
    )


def test_jsonl():
    first, second = map(
        json.loads, wordseg("segment", "--format", "jsonl", stdin=FUSED + "\n").out.splitlines()
    )
    assert (first["line"], first["input"], first["text"]) == (1, FUSED.strip(), SPACED.strip())
    assert [(c["start"], c["new"], c["kind"]) for c in first["changes"]] == [
        (6, " ", "omission"),
        (8, " ", "omission"),
    ]
    assert [first["input"][t["start"] : t["end"]] for t in first["tokens"]] == ["وہ", "گھر", "سے", "آیا", "۔"]
    assert second == {"line": 2, "input": "", "text": "", "tokens": [], "changes": []}


def test_nbest_lists_can_be_reranked():
    lists = wordseg("segment", "--input", "ligatures", "--nbest", 3, stdin="و ہ جو ا ن تھا\n").out
    assert [line.split("\t")[0] for line in lists.splitlines()] == ["1"] * 3
    assert wordseg("score", "--rerank", "--technique", "vote", "--nbest", 1, stdin=lists).out.endswith(
        "\tوہ جوان تھا\n"
    )


def test_one_field_is_repaired_and_the_rest_kept():
    record = '{"n":1.10, "in":{"text":"گھرسے"},\t"text" : %s, "big":1e999}\r\n'
    lines = record % '"\\u06af\\u06be\\u0631سے\\nگھرکو"' + "\n" + record % "null"
    expected = record % '"\\u06af\\u06be\\u0631 سے\\nگھر کو"' + "\n" + record % "null"
    assert wordseg("segment", "--field", "text", stdin=lines).out == expected


@pytest.mark.parametrize("line", ["{", '{"text": 3}', "[" * 100_000], ids=range(3))
def test_a_bad_record_names_its_line(line):
    assert (
        "line 2" in wordseg("segment", "--field", "text", stdin=f'{{"text": ""}}\n{line}\n', fails=True).err
    )


@pytest.mark.parametrize(
    "option", ["--input", "--level", "--format", "--search", "--rank", "--beam", "--encoding", "--jobs"]
)
def test_an_unknown_value_is_one_line(option):
    assert "nonsense" in wordseg("segment", option, "nonsense", fails=True).err


def test_the_output_may_be_the_input(tmp_path):
    path = tmp_path / "text.txt"
    path.write_text(FUSED, "utf-8")
    wordseg("segment", path, "-o", path)
    assert path.read_text("utf-8") == SPACED
    assert os.listdir(tmp_path) == ["text.txt"]


def test_a_failure_leaves_the_output_as_it_was(tmp_path):
    path = tmp_path / "text.txt"
    data = FUSED.encode() * 20_000 + b"\xff\n"
    path.write_bytes(data)
    assert "line 20001" in wordseg("segment", path, "-o", path, fails=True).err
    assert path.read_bytes() == data
    assert os.listdir(tmp_path) == ["text.txt"]


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_folder_goes_to_a_folder_past_a_bad_file(tmp_path, jobs):
    (tmp_path / "in/deep").mkdir(parents=True)
    for name, data in {"a.txt": FUSED.encode(), "b.txt": b"caf\xe9\n", "deep/a.txt": b""}.items():
        (tmp_path / "in" / name).write_bytes(data)
    process = start(tmp_path / "in", "-o", tmp_path / "out", "--jobs", jobs)
    assert b"1 of 3 files were not written" in process.communicate()[1]
    assert process.returncode == 1
    written = {
        str(p.relative_to(tmp_path / "out")): p.read_text("utf-8") for p in (tmp_path / "out").rglob("*.*")
    }
    assert written == {"a.txt": SPACED, "deep/a.txt": ""}


def test_two_files_of_one_name_are_refused(tmp_path):
    for name in "ab":
        (tmp_path / name).mkdir()
        (tmp_path / name / "x.txt").write_text(FUSED, "utf-8")
    assert "both" in wordseg("segment", *tmp_path.glob("*/x.txt"), "-o", tmp_path / "out", fails=True).err


def test_files_do_not_run_together(tmp_path):
    (tmp_path / "a").write_text(FUSED.strip(), "utf-8")
    assert wordseg("segment", tmp_path / "a", tmp_path / "a").out == SPACED + SPACED.strip()


def test_jobs_keep_the_order():
    text = "".join(f"{number} {line}\n" for number, line in enumerate(UNSPACED.splitlines() * 150))
    one, three = (
        wordseg("segment", "--input", "unspaced", "--jobs", jobs, stdin=text).out for jobs in (1, 3)
    )
    assert one == three != text


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_co_process_gets_each_answer_and_ctrl_c_is_quiet(jobs):
    with start("--jobs", jobs, start_new_session=True) as process:
        for _ in range(2):
            process.stdin.write(FUSED.encode())
            process.stdin.flush()
            assert process.stdout.readline().decode() == SPACED
        os.killpg(process.pid, signal.SIGINT)
        assert (process.wait(), process.stderr.read()) == (130, b"")


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_closed_pipe_is_quiet(tmp_path, jobs):
    (tmp_path / "text").write_text(FUSED * 50_000, "utf-8")
    with start(tmp_path / "text", "--jobs", jobs) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_a_terminal_gets_a_progress_bar(tmp_path):
    ours, theirs = pty.openpty()
    os.set_blocking(ours, False)
    shown = b""
    with start("-o", tmp_path / "out", stderr=theirs) as process:
        while b"Segmenting" not in shown and process.poll() is None:
            process.stdin.write(FUSED.encode())
            process.stdin.flush()
            time.sleep(0.05)
            try:
                shown += os.read(ours, 1000)
            except BlockingIOError:
                continue
    assert b"Segmenting" in shown


def test_ligatures_command():
    assert wordseg("ligatures", stdin=SPACED + "\n").out == "و ہ گھر سے آ یا ۔\n\n"
