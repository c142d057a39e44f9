"""Long runs over a corpus: --jobs, --skip-bad, --resume, --report and --rejects."""

import gzip
import json
import os
import pty
import signal
import subprocess
import sys
import time
from collections import Counter
from contextlib import suppress

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from tests.conftest import BIN, CORPUS, wordseg
from wordseg_lm.commands.counts import Counts
from wordseg_lm.writing.outputs import FORMAT_NAMES

SLIP, REPAIRED, JUNK = "وہ گھرسے آیا", "وہ گھر سے آیا", "qzx wvk jjq zzv"
URDU = "حکومت نے اس مسئلے پر غور کرنے کا فیصلہ کیا ہے۔"
FILTER = ("--max-perplexity", 1000)
# Enough for several blocks, so that workers parse all but the first.
LINES = CORPUS.read_text("utf-8").replace("ے ", "ے").splitlines() * 70
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="sends signals to forked workers")


def record(text):
    return json.dumps({"text": text}, ensure_ascii=False) + "\n"


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def shards(folder, texts):
    folder.mkdir()
    for number, text in enumerate(texts):
        (folder / f"{number}.jsonl").write_text(text, "utf-8")
    return folder


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    """A folder with one large file, which is cut into blocks, and small ones, which go to workers whole."""
    folder = shards(tmp_path_factory.mktemp("corpus") / "in", ["".join(map(record, LINES)), record(URDU)])
    (folder / "2.jsonl.gz").write_bytes(gzip.compress(record(SLIP).encode()))
    (folder / "3.csv").write_text(f"id,text\n1,{SLIP}\n2,{URDU}\n", "utf-8")
    pq.write_table(pa.table({"text": [SLIP, None, URDU]}), folder / "4.parquet")
    return folder


@pytest.mark.parametrize("command", [["segment"], ["score", *FILTER, "--add", "ppl"]], ids=lambda c: c[0])
def test_the_output_and_the_report_do_not_depend_on_jobs(corpus, tmp_path, command):
    results = []
    for jobs in (1, 2):
        output, path = tmp_path / str(jobs), tmp_path / "report.json"
        wordseg(*command, corpus, "--field", "text", "-o", output, "--jobs", jobs, "--report", path)
        results.append((contents(output), json.loads(path.read_bytes()) | {"seconds": 0, "options": 0}))
    assert results[0] == results[1]
    assert results[0][0].keys() == contents(corpus).keys()
    assert results[0][1]["words"] == len(" ".join([*LINES, *[URDU, SLIP] * 3]).split())


def test_the_report_counts_the_changes_of_the_api(segmenter, tmp_path):
    text = "\n".join([*LINES[:24], *[SLIP] * 9, "وہ کام کر تے ہیں"]) + "\n"
    done = wordseg("segment", "--report", path := tmp_path / "report.json", stdin=text)
    report = json.loads(path.read_bytes())
    assert done.out == segmenter.segment(text)
    assert report["changes"] == Counter(change.kind for change in segmenter.changes(text))
    assert report["commonest"][0] == {"old": "گھرسے", "new": "گھر سے", "count": text.count("گھرسے")}
    for options, stdin in ([["--field", "text"], record(text)], [["--format", "tokens"], text]):
        done = wordseg("segment", *options, "--report", path, stdin=stdin)
        assert json.loads(path.read_bytes())["commonest"] == report["commonest"]
        assert done.out == wordseg("segment", *options, stdin=stdin).out
    assert (report["files"], report["bad_records"], report["options"]["level"]) == (1, 0, "word")


def test_rare_changes_are_forgotten_before_they_fill_the_memory():
    totals = Counts()
    for block in range(3):
        counts = Counts()
        counts.changed_words.update({(f"{block} {number}", ""): 1 for number in range(60_000)})
        counts.changed_words["common", ""] = 2
        totals.add(counts)
    assert len(totals.changed_words) <= 100_000 and totals.commonest(1) == [(("common", ""), 6)]


BAD_RECORDS = {
    "a.jsonl": (b"", b'{"text": "%b"}\n', [b'{"text": "cut\n', b'{"text": 3}\n', b'{"text": "\xff"}\n']),
    "a.txt": (b"", b"%b\r\n", [b"\xff" + SLIP.encode() + b"\r\n"]),
    "a.csv": (b"text\n", b"%b\n", [b"\xff" + SLIP.encode() + b"\n", b'"never closed\n']),
}


def with_bad_records(tmp_path, name, good_texts):
    """Write a file with its bad records after the first good one, and return the options that read it."""
    header, good, bad = BAD_RECORDS[name]
    first, *others = (good % text.encode() for text in good_texts)
    (tmp_path / name).write_bytes(b"".join([header, first, *bad, *others]))
    return [tmp_path / name, *(["--field", "text"] * (name != "a.txt"))]


@pytest.mark.parametrize("name", BAD_RECORDS)
def test_segment_names_and_copies_a_bad_record(tmp_path, name):
    expected = with_bad_records(tmp_path, name, [REPAIRED] * 9)[0].read_bytes()
    done = wordseg("segment", *with_bad_records(tmp_path, name, [SLIP] * 9), "--skip-bad", "--jobs", 2)
    assert done.stdout == expected
    assert done.err.count("copied as it is") == len(BAD_RECORDS[name][2])
    assert ("row 3" if name == "a.csv" else "line 2") in done.err.splitlines()[0]


@pytest.mark.parametrize("name", BAD_RECORDS)
def test_a_filter_rejects_a_bad_record_and_loses_nothing(tmp_path, name):
    header, good, bad = BAD_RECORDS[name]
    arguments = [*with_bad_records(tmp_path, name, [URDU, JUNK, URDU]), *FILTER, "--skip-bad"]
    done = wordseg("score", *arguments, "--rejects", tmp_path / "no", "--report", tmp_path / "report")
    assert done.stdout == header + good % URDU.encode() * 2
    assert (tmp_path / "no").read_bytes() == b"".join([header, *bad, good % JUNK.encode()])
    report = json.loads((tmp_path / "report").read_bytes())
    assert report["rejected"] == {"perplexity": 1, "fluency": 0, "no_text": 0, "bad_record": len(bad)}
    assert report["kept"] == 2
    assert report["quantiles"]["perplexity"]["50"] < 1000 < report["quantiles"]["perplexity"]["99"]


def test_a_bad_record_far_into_a_file_has_its_own_line_number():
    text = "".join(map(record, LINES)) + "{\n"
    done = wordseg("segment", "--field", "text", "--jobs", 2, stdin=text, fails=True)
    assert f"line {len(LINES) + 1}:" in done.err and "--skip-bad" in done.err


@pytest.mark.parametrize("first", ['{"text": "cut', 'xt": "the end of a record"}'])
def test_a_bad_first_record_does_not_hide_the_kind_of_file(first):
    done = wordseg("segment", "--field", "text", "--skip-bad", stdin=f"{first}\n{record(SLIP)}")
    assert done.out == f"{first}\n{record(REPAIRED)}"


def test_without_a_field_only_the_line_that_is_no_json_is_read_as_text():
    escaped = json.dumps({"text": SLIP}) + "\n"
    done = wordseg("segment", stdin=f"{escaped}{SLIP}\n{escaped}{SLIP}\n")
    assert done.out == f"{json.dumps({'text': REPAIRED})}\n{REPAIRED}\n" * 2
    assert "line 2" in done.err and done.err.count("\n") == 1


def test_plain_scoring_leaves_a_bad_record_out(tmp_path):
    arguments = with_bad_records(tmp_path, "a.jsonl", [URDU, URDU])
    done = wordseg("score", *arguments, "--skip-bad", "--report", tmp_path / "report")
    assert done.out == wordseg("score", stdin=f"{URDU}\n" * 2).out
    assert json.loads((tmp_path / "report").read_bytes())["bad_records"] == 3


def test_bad_bytes_in_a_document_are_still_an_error():
    page = f"<html>\n<p>{URDU}</p>\n<p>{URDU}".encode() + b"\xff</p>"
    assert "line 3" in wordseg("segment", "--skip-bad", stdin=page, fails=True).err


@pytest.mark.parametrize("view", [*FORMAT_NAMES, "changes"])
def test_half_an_emoji_is_text_like_any_other(view):
    records = f'{{"text": "{SLIP} \\ud83d"}}\n{{"text": "\\udc80ہم بازارسے آئے"}}\n'
    done = wordseg("segment", "--field", "text", "--format", view, stdin=records)
    assert "بازار" in done.stdout.decode() and not done.err


def test_resume_writes_only_what_is_missing_or_out_of_date(tmp_path):
    folder, output = shards(tmp_path / "in", [record(SLIP)] * 3), tmp_path / "out"
    arguments = ["segment", folder, "--field", "text", "-o", output]
    wordseg(*arguments)
    expected = contents(output)
    (output / "0.jsonl").write_bytes(b"finished")
    (output / "1.jsonl").rename(output / ".1.jsonl.0123abcd.partial")
    (output / "2.jsonl").write_bytes(b"older than its input")
    os.utime(output / "2.jsonl", (0, 0))
    said = wordseg(*arguments, "--resume", "--report", tmp_path / "report").err
    assert "1 of 3 files" in said and "if the options" in said
    assert contents(output) == expected | {"0.jsonl": b"finished"}
    report = json.loads((tmp_path / "report").read_bytes())
    assert (report["files"], report["files_already_done"]) == (2, 1)


def test_a_failed_run_says_that_resume_would_keep_an_earlier_runs_output(tmp_path):
    folder = shards(tmp_path / "in", [record(SLIP), "{\n"])
    arguments = ["segment", folder, "--field", "text", "-o", tmp_path / "out"]
    assert "earlier run" not in wordseg(*arguments, status=1).err
    wordseg(*arguments, "--skip-bad")
    assert "an earlier run's output is still there for 1 of them" in wordseg(*arguments, status=1).err


def test_a_filtered_file_is_not_finished_without_its_rejects(tmp_path):
    folder = shards(tmp_path / "in", [record(URDU) + record(JUNK)] * 2)
    arguments = ["score", folder, "--field", "text", *FILTER, "-o", tmp_path / "yes"]
    wordseg(*arguments)
    wordseg(*arguments, "--rejects", tmp_path / "no", "--resume", "--jobs", 2)
    assert set(contents(tmp_path / "no").values()) == {record(JUNK).encode()}


@linux_only
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_resume_goes_on_after_a_signal(tmp_path, number):
    long = "".join(map(record, LINES)) * 60  # many seconds of work, so the signal comes well before its end
    folder, output = shards(tmp_path / "in", [record(SLIP), long, long]), tmp_path / "out"
    arguments = ["segment", folder, "--field", "text", "-o", output, "--jobs", "2"]
    command = [BIN / "wordseg-lm", *arguments]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, start_new_session=True) as process:
        while not list(output.glob(".2.jsonl.*")) or not (output / "0.jsonl").exists():
            assert process.poll() is None
            time.sleep(0.005)
        os.killpg(process.pid, number)
        said = process.stderr.read()
    assert not (output / "2.jsonl").exists()
    if number == signal.SIGINT:
        assert "--resume" in said and said.count("\n") == 1 and not list(output.glob(".*"))
    first = (output / "0.jsonl").stat().st_ino
    for name in ("1.jsonl", "2.jsonl"):  # only to make the second run quick
        (folder / name).write_text("".join(map(record, LINES)), "utf-8")
    wordseg(*arguments, "--resume")
    assert (output / "0.jsonl").stat().st_ino == first
    assert {name: data.count(b"\n") for name, data in contents(output).items()} == {
        name: data.count(b"\n") for name, data in contents(folder).items()
    }


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ("segment in -o in --resume", "in place"),
        ("segment in/0.jsonl -o out.jsonl --resume", "cannot tell"),
        ("segment in -o out --report in/0.jsonl", "is an input"),
        ("segment in/0.jsonl -o same --report same", "same place"),
        ("score in --min-fluency 0 -o out --rejects out", "same place"),
        ("score in --min-fluency 0 -o out --rejects no.jsonl", "folder"),
        ("score in/0.jsonl --min-fluency 0 --rejects in/0.jsonl", "is an input"),
        ("score in --rejects no", "--max-perplexity"),
    ],
)
def test_a_run_that_cannot_mean_what_was_intended_is_refused(tmp_path, arguments, named):
    before = contents(shards(tmp_path / "in", [record(SLIP)]))
    assert named in wordseg(*arguments.split(), "--field", "text", cwd=tmp_path, fails=True).err
    assert contents(tmp_path / "in") == before


@linux_only
@pytest.mark.parametrize("level", [[], ["--level", "word"]])
def test_a_terminal_gets_the_totals_and_a_newcomer_is_told_of_level_written(tmp_path, level):
    (tmp_path / "a.txt").write_text(f"{SLIP}\nیہ غیر قانونی ہے\n", "utf-8")
    ours, theirs = pty.openpty()
    command = [BIN / "wordseg-lm", "segment", "a.txt", "-o", "b.txt", *level]
    subprocess.run(command, cwd=tmp_path, stderr=theirs, check=True)
    os.close(theirs)
    written = b""
    with open(ours, "rb", buffering=0) as terminal, suppress(OSError):  # which is how Linux tells its end
        while chunk := terminal.read(10_000):
            written += chunk
    shown = written.decode()
    assert "1 file, 7 words, 2 changes" in shown and shown.count("\n") == 1
    assert ("--level written" in shown) == (not level)


def test_plain_lines_made_from_records_are_named_as_text(corpus, tmp_path):
    arguments = ["--field", "text", "--format", "sentences", "--exclude", "0.*", "-o", tmp_path]
    wordseg("segment", corpus, *arguments)
    assert sorted(contents(tmp_path)) == ["1.jsonl.txt", "2.jsonl.txt.gz", "3.csv.txt", "4.parquet.txt"]


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ("segment --check -o a.txt", "no effect"),
        ("segment -o a.docx", "no .docx"),
        ("score -o a.xlsx", "no .xlsx"),
    ],
)
def test_an_output_that_is_not_what_its_name_says_gets_a_warning(tmp_path, arguments, named):
    assert named in wordseg(*arguments.split(), stdin=REPAIRED, cwd=tmp_path).err


@linux_only
def test_workers_do_not_inherit_a_lock_that_another_thread_holds():
    program = """if True:
        import functools, threading
        from wordseg_lm.model.model import Model
        from wordseg_lm.pool import ordered_map

        held = threading.Event()
        def hold():
            for attribute in vars(Model).values():
                if isinstance(attribute, functools.cached_property) and hasattr(attribute, "lock"):
                    attribute.lock.acquire()
            held.set()
            threading.Event().wait()
        threading.Thread(target=hold, daemon=True).start()
        held.wait()
        print(*ordered_map(lambda _: bool(Model().affixes), [1], 2))
    """
    assert subprocess.check_output([sys.executable, "-c", program], timeout=60) == b"True\n"


def test_workers_that_are_spawned_as_on_windows_and_macos_give_the_same_output(corpus, tmp_path):
    program = """if True:
        import multiprocessing, sys
        from wordseg_lm import processes
        from wordseg_lm.commands.main import main

        processes.CONTEXT = multiprocessing.get_context("spawn")
        sys.exit(main())
    """
    for command in (["segment"], ["score", "--add", "ppl"]):
        arguments = [*command, corpus, "--field", "text"]
        subprocess.run(
            [sys.executable, "-c", program, *arguments, "--jobs", "2", "-o", tmp_path / "two"], check=True
        )
        wordseg(*arguments, "-o", tmp_path / "one")
        assert contents(tmp_path / "two") == contents(tmp_path / "one")
