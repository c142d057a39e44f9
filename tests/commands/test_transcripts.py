"""Files of transcripts as toolkits and people save them: each gives the right counts, or a message."""

import json
import re
import tracemalloc

import pandas as pd
import pytest

from tests.conftest import wordseg
from wordseg_lm import WordsegError, error_rates
from wordseg_lm.evaluation.systems import Settings, score_systems
from wordseg_lm.evaluation.transcripts.rereading import RereadableFile

FIRST, SECOND, HEARD = "وہ کل آیا", "ہم نے کام کیا", "ہم نے نام"  # seven words; a substitution and a deletion


def manifest(*records):
    return "".join(json.dumps(record, ensure_ascii=False) + "\n" for record in records)


@pytest.fixture
def score(tmp_path, monkeypatch):
    """Write the files, of which the first has the references, and return the system of the last."""
    monkeypatch.chdir(tmp_path)

    def scored(files, **options):
        for name, content in files.items():
            if content is not None:
                (tmp_path / name).write_text(content, "utf-8")
        usual = Settings(None, has_ids=False, id_member=None, fields=(), normalizer=None, canonical=False)
        return next(score_systems(next(iter(files)), list(files)[-1:], usual._replace(**options)))

    return scored


def counts(system):
    return system.rates.words, system.rates.substitutions, system.rates.deletions, system.rates.insertions


LINES = {"ref.txt": f"{FIRST}\n{SECOND}\n"}
TABLE = {"ref.csv": f"path,sentence\na.wav,{FIRST}\nb.wav,{SECOND}\n"}
READ = {
    "tables in two orders": TABLE | {"hyp.tsv": f"Path\tPrediction\nb.wav\t{HEARD}\na.wav\t{FIRST}\n"},
    "a title, semicolons and empty rows": TABLE
    | {"hyp.csv": f'Run 3;\n;\n path ; hyp \nb.wav;"{HEARD}"\n;\n  \na.wav;{FIRST}\n'},
    "a table named .txt": TABLE | {"hyp.txt": f"path|text\nb.wav|{HEARD}\na.wav|{FIRST}\n"},
    "one column": LINES | {"hyp.csv": f"text\n{FIRST}\n{HEARD}\n"},
    "one table with both": {"run.csv": f",text,reference\n0,{FIRST},{FIRST}\n1,{HEARD},{SECOND}\n"},
    "an id of an unusual name": {
        "ref.csv": f"clip,text\n7,{FIRST}\n8,{SECOND}\n",
        "hyp.jsonl": manifest({"clip": 8, "text": HEARD}, {"clip": 7, "text": FIRST}),
    },
    "ids of two unusual names": {
        "ref.csv": f"clip,text\n7,{FIRST}\n8,{SECOND}\n",
        "hyp.csv": f"take,text\n8,{HEARD}\n7,{FIRST}\n",
    },
    "stray quotes in a table with no quoting": TABLE
    | {"hyp.tsv": f'path\tnote\ttext\na.wav\t"so\t{FIRST}\nb.wav\tso"\t{HEARD}\n'},
    "a line break in a subtitle": LINES
    | {"hyp.srt": f"1\n00:00:01,000 --> 00:00:02,000\n{FIRST}<br/>{HEARD}\n"},
    "an id that repeats": {
        "ref.jsonl": manifest({"id": 1, "path": "a", "text": FIRST}, {"id": 1, "path": "b", "text": SECOND}),
        "hyp.jsonl": manifest({"id": 1, "path": "b", "hyp": HEARD}, {"id": 1, "path": "a", "hyp": FIRST}),
    },
    "offsets in one recording": {
        "ref.jsonl": manifest(
            {"file": "a", "offset": 0, "text": FIRST}, {"file": "a", "offset": 2, "text": SECOND}
        ),
        "hyp.jsonl": manifest(
            {"file": "a", "offset": 2, "text": HEARD}, {"file": "a", "offset": 0, "text": FIRST}
        ),
    },
    "a nested id": TABLE
    | {
        "hyp.jsonl": manifest(
            *({"audio": {"path": p}, "pred": t} for p, t in (("b.wav", HEARD), ("a.wav", FIRST)))
        )
    },
    "trn with comments and alternatives": {
        "ref.trn": f";; test\nوہ {{ آج / کل }} {{ ہی / @ }} آیا (s-1)\n{SECOND} (s-2)\n",
        "hyp.trn": f"{HEARD} (s-2)\n;; rest\n{FIRST} (s-1)\n",
    },
    "numbered logs": {"ref.txt": f"0\n{FIRST}\n1\n{SECOND}\n", "hyp.txt": f"0\n{FIRST}\n1\n{HEARD}\n\n"},
    "subtitles that are cut differently": {
        "ref.srt": f"1\n00:00:01,000 --> 00:00:02,000\n<i>{FIRST}</i>\n\n"
        f"2\n00:00:03,000 --> 00:00:04,000\n{SECOND}\n",
        "hyp.vtt": f"WEBVTT\n\n00:01.000 --> 00:04.000\n{FIRST} ہم\nنے نام\n",
    },
    "subtitles and lines": LINES | {"hyp.srt": f"1\n00:00:01,000 --> 00:00:02,000\n{FIRST} {HEARD}\n"},
}


@pytest.mark.parametrize("files", READ.values(), ids=READ)
def test_only_the_words_are_counted_and_nothing_is_said(score, capsys, files):
    assert counts(score(files)) == (7, 1, 1, 0)
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize("name", ["hyp.parquet", "hyp.xlsx"])
def test_a_binary_table_pairs_by_its_numbers(score, name):
    frame = pd.DataFrame({"id": [8, 7], "prediction": [HEARD, FIRST]})
    if name.endswith("xlsx"):
        frame.to_excel(name, startrow=2)
    else:
        frame.assign(audio=[{"bytes": b"\xff", "path": "x"}] * 2).to_parquet(name)
    assert counts(score({"ref.csv": f"id,text\n7,{FIRST}\n8,{SECOND}\n", name: None})) == (7, 1, 1, 0)


def test_the_members_are_named_and_reported(score):
    files = {
        "ref.csv": f"n,clip,said\n1,a,{FIRST}\n2,b,{SECOND}\n",
        "hyp.csv": f"n,clip,heard\n1,b,{HEARD}\n2,a,{FIRST}\n",
    }
    with pytest.raises(WordsegError, match="pair the records differently; give --id"):
        score(files, fields=["said", "heard"])
    system = score(files, fields=["said", "heard"], id_member="clip")
    assert counts(system) == (7, 1, 1, 0)
    assert system.members == {"reference": "said", "hypothesis": "heard", "id": "clip"}
    assert "reference:said|hypothesis:heard|id:clip" in system.rates.signature


def test_an_empty_cell_is_a_hypothesis_with_no_words(score):
    assert counts(score(TABLE | {"hyp.csv": f"path,hyp\na.wav,\nb.wav,{SECOND}\n"})) == (7, 0, 3, 0)


RUN = manifest({"id": "a", "text": FIRST, "asr_output": HEARD})
REFUSED = {
    "'text' would be compared with itself.*'asr_output'": {"run.jsonl": RUN},
    "'text' is a copy of the references.*'asr_output'": {"ref.txt": FIRST, "run.jsonl": RUN},
    "row 3: path 'b.wav' is not in hyp.csv": TABLE | {"hyp.csv": f"path,hyp\na.wav,{FIRST}\n"},
    "row 3: path 'a.wav' is there twice": TABLE | {"hyp.csv": f"path,hyp\na.wav,{FIRST}\na.wav,{HEARD}\n"},
    "row 2: has two cells under 'hyp'": TABLE | {"hyp.csv": f"path,hyp\na.wav,وہ, کل\nb.wav,{HEARD}\n"},
    "--field one of: 'clip', 'out'": LINES | {"hyp.csv": f"clip,out\n1,{FIRST}\n2,{HEARD}\n"},
    "line 1: has no text under 'hyp'": {
        "ref.txt": FIRST,
        "hyp.jsonl": manifest({"text": FIRST, "hyp": [HEARD]}),
    },
    "line 2: has no id in brackets": LINES | {"hyp.trn": f"{FIRST} (s-1)\n{HEARD}\n"},
    "line 1: its braces do not pair": {"ref.trn": "{ وہ / یہ (s-1)\n", "hyp.txt": FIRST},
    "hyp.txt: has 1 lines, and ref.txt has 2": LINES | {"hyp.txt": FIRST},
}


@pytest.mark.parametrize(("problem", "files"), REFUSED.items(), ids=range(len(REFUSED)))
def test_what_would_give_a_wrong_number_is_refused(score, problem, files):
    with pytest.raises(WordsegError, match=problem):
        score(files)


def test_one_field_for_both_files_does_not_take_a_copy_of_the_references(score):
    with pytest.raises(WordsegError, match="'text' is a copy"):
        score({"ref.jsonl": RUN, "hyp.jsonl": RUN}, fields=["text"])


WARNED = {
    "a table;": f"a.wav,{FIRST}\nb.wav,{HEARD}\n",
    "a table with tabs": f"{FIRST}\t0.9\n{HEARD}\t0.8\n",
    "CTM": "rec 1 0.10 0.32 وہ\nrec 1 0.42 0.20 کل\n",
    "lines with times": f"[00:00.000 --> 00:02.000] {FIRST}\n[00:02.000 --> 00:04.000] {HEARD}\n",
    "trn": f"{FIRST} (1)\n{HEARD} (2)\n",
    "XML": f"<seg>{FIRST}</seg>\n<seg>{HEARD}</seg>\n",
    "Python values": f"['{FIRST}']\n['{HEARD}']\n",
    "a column's name": f"text\n{HEARD}\n",
    "U.064A ARABIC LETTER YEH": f"وہ کل آيا\n{SECOND}\n",
    "NO-BREAK SPACE": f"وہ کل\xa0آیا\n{SECOND}\n",
    "Unicode form": f"وہ کل ا\u0653یا\n{SECOND}\n",
    "line 2: has no 'pred_text'": manifest({"text": FIRST, "pred_text": FIRST}, {"text": SECOND}),
    "though 'asr' has text too": manifest(
        {"text": FIRST, "asr": FIRST}, {"text": f"{SECOND}۔", "asr": HEARD}
    ),
}


@pytest.mark.parametrize(("warning", "hypotheses"), WARNED.items(), ids=range(len(WARNED)))
def test_a_file_that_may_be_misread_gets_a_warning(score, capsys, warning, hypotheses):
    score(LINES | {"hyp.txt": hypotheses})
    assert re.search(f"warning: hyp.txt.*{warning.replace(';', ',')}", capsys.readouterr().err)


@pytest.mark.parametrize(
    "line", ["1,00,000 روپے", "10:30 بجے آؤ", "[noise] وہ", "<unk> وہ", "اقوام متحدہ (UN)", "ہاں, وہ"]
)
def test_an_ordinary_transcript_gets_no_warning(score, capsys, line):
    assert score({"ref.txt": line, "hyp.txt": line}).rates.wer == 0
    assert capsys.readouterr().err == ""


def test_alternatives_are_chosen_as_sclite_chooses_them(score):
    """The counts are those of sclite 2.4.10."""
    reference = "a { b / c d / @ } e (uh) f (s-1)\na { b / @ } c (s-2)\na { b / { x / y z } } c (s-3)\n"
    system = score({"ref.trn": reference, "hyp.trn": "a c d e f (s-1)\na x c (s-2)\na y z c (s-3)\n"})
    assert [errors[:4] for errors in system.rates.by_utterance] == [(6, 0, 1, 0), (2, 0, 0, 1), (4, 0, 0, 0)]


def test_several_systems_are_compared_as_they_are_from_python(tmp_path):
    texts = {"ref": [FIRST, SECOND] * 10, "weak": [HEARD] * 20, "strong": [FIRST, HEARD] * 10}
    for name, lines in texts.items():
        (tmp_path / name).write_text("\n".join(lines), "utf-8")
    arguments = "evaluate", "ref", "--hypotheses", "weak", "--hypotheses", "strong", "--normalizer", "urdu-1"
    first, second = json.loads(wordseg(*arguments, "--format", "json", cwd=tmp_path).out)["systems"]
    weak, strong = (
        error_rates(texts["ref"], texts[name], normalizer="urdu-1") for name in ("weak", "strong")
    )
    assert "p" not in first and second["p"] == strong.p_value(weak) < 0.05
    assert (second["WER"], tuple(second["interval"]), second["signature"]) == (
        strong.wer,
        strong.interval,
        strong.signature,
    )
    assert [confusion["count"] for confusion in second["confusions"]] == [10]
    assert re.search(r"(?m)^2\. strong +28\.57 .* 0\.00\d$", wordseg(*arguments, cwd=tmp_path).out)


def test_id_with_no_name_is_still_short_for_ids(tmp_path):
    (tmp_path / "ref").write_text(f"u1 {FIRST}\n", "utf-8")
    done = wordseg("evaluate", tmp_path / "ref", "--id", "--hypotheses", "-", stdin=f"u1 {FIRST}\n")
    assert re.search(r"(?m)^words +3$", done.out)


def test_the_segmenter_s_signature_depends_on_the_user_s_words(tmp_path):
    signatures = set()
    for word in ("گلناز", "شہناز"):
        (tmp_path / "words").write_text(word, "utf-8")
        signatures.add(wordseg("evaluate", "-", "--words", tmp_path / "words", stdin=FIRST).out.split()[-1])
    assert len(signatures) == 2


def test_a_shuffled_index_with_no_name_gets_a_warning(score, capsys):
    score(LINES | {"hyp.csv": f",text\n1,{HEARD}\n0,{FIRST}\n"})
    assert "first column has no name" in capsys.readouterr().err


def test_an_empty_cell_of_a_one_column_workbook_is_an_utterance(score):
    pd.DataFrame({"text": [None, SECOND]}).to_excel("hyp.xlsx", index=False)
    assert counts(score(LINES | {"hyp.xlsx": None})) == (7, 0, len(FIRST.split()), 0)


def test_subtitles_as_one_system_do_not_change_how_another_is_paired(tmp_path):
    files = {
        **TABLE,
        "hyp.csv": f"path,text\nb.wav,{SECOND}\na.wav,{FIRST}\n",
        "hyp.srt": f"1\n00:00:01,000 --> 00:00:02,000\n{FIRST} {SECOND}\n",
    }
    for name, content in files.items():
        (tmp_path / name).write_text(content, "utf-8")
    arguments = ["ref.csv", "--hypotheses", "hyp.csv", "--hypotheses", "hyp.srt", "--format", "json"]
    systems = json.loads(wordseg("evaluate", *arguments, cwd=tmp_path).out)["systems"]
    assert [system["WER"] for system in systems] == [0, 0]


def test_plain_lines_are_not_held_in_memory(score, tmp_path):
    score(LINES)  # which imports NumPy
    (tmp_path / "long.txt").write_text(f"{' '.join([SECOND] * 20)}\n" * 20_000, "utf-8")
    tracemalloc.start()
    utterances = score({"long.txt": None}).rates.utterances
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert utterances == 20_000 and peak < (tmp_path / "long.txt").stat().st_size * 0.75


@pytest.mark.parametrize("later_lines", [1, 3])
def test_a_file_that_changes_between_two_readings_is_refused(tmp_path, later_lines):
    (path := tmp_path / "hyp.txt").write_text(f"{FIRST}\n" * 2, "utf-8")
    lines = RereadableFile(str(path), None)
    assert list(lines) == [FIRST] * 2
    path.write_text(f"{FIRST}\n" * later_lines, "utf-8")
    with pytest.raises(WordsegError, match="changed while"):
        list(zip(range(2), lines, strict=True))
