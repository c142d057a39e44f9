import gzip
import tarfile
import zipfile

import pytest

from lm_build.corpus.sentences import read_corpus
from lm_build.workspace import workspace
from tests.conftest import zwnj
from wordseg_lm import InputError
from wordseg_lm.formats.part import ReadOptions


def read(*paths, field=None):
    with workspace() as work:
        return [
            " ".join(words)
            for words in read_corpus(
                list(map(str, paths)), ReadOptions(None, [field] if field else []), work
            ).sentences()
        ]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("وہ آیا۔ ہم گئے؟\nوہ آیا۔ ہم گئے؟\n", ["وہ آیا", "ہم گئے"]),
        ("وہ 12 New York، (گِيا)", ["وہ <num> <latin> <comma> <punct> گیا <punct>"]),
        ("صحت_مند مےں رہےتھے", ["صحت_مند میں رہے تھے"]),
        ("وہ <s> ہے\nEnglish only.", ["وہ <punct> <latin> <punct> ہے"]),
        (
            "<doc><meta><title>نام</title></meta><p>وہ\n<b>آ</b>یا</p><p>ہم &amp; تم</p></doc>",
            ["وہ آیا", "ہم <punct> تم"],
        ),
        (
            '<doc><p>کہا <annotation lang="ar">قال</annotation></p><p><![CDATA[وہ ہے]]></p></doc>',
            ["کہا", "وہ ہے"],
        ),
        (
            "<!DOCTYPE html><html lang=en><head><meta charset=utf-8><title>نام</title>"
            "<body><script>ہے</script><p>وہ<br>ہم",
            ["وہ", "ہم"],
        ),
    ],
    ids=["duplicates", "classes", "spelling", "markers", "XML", "quotations", "HTML"],
)
def test_text_becomes_sentences(tmp_path, content, expected):
    (tmp_path / "file").write_text(zwnj(content), "utf-8")
    assert read(tmp_path / "file") == list(map(zwnj, expected))


def test_folders_and_archives(tmp_path):
    (tmp_path / "corpus/.hidden").mkdir(parents=True)
    (tmp_path / "corpus/.hidden/x").write_text("چھپا", "utf-8")
    (tmp_path / "corpus/a.txt.gz").write_bytes(gzip.compress("ایک".encode()))
    with zipfile.ZipFile(tmp_path / "inner.zip", "w") as archive:
        archive.writestr("b.xml", "<p>دو</p>".encode("utf-16"))
    with tarfile.open(tmp_path / "corpus/b.tar.xz", "w:xz") as archive:
        archive.add(tmp_path / "inner.zip", "inner.zip")
    assert read(tmp_path / "corpus") == ["ایک", "دو"]


def test_json_lines(tmp_path):
    (tmp_path / "file").write_text('{"title": "نام", "text": "ایک\\nدو"}\n', "utf-8")
    assert read(tmp_path / "file", field="text") == ["ایک", "دو"]


def test_a_cut_archive_is_refused(tmp_path):
    (tmp_path / "a").write_text("ایک دو\n" * 500, "utf-8")
    with tarfile.open(tmp_path / "a.tar", "w") as archive:
        archive.add(tmp_path / "a", "a")
    (tmp_path / "a.tar").write_bytes((tmp_path / "a.tar").read_bytes()[:3000])
    with pytest.raises(InputError, match="archive cannot be read"):
        read(tmp_path / "a.tar")
