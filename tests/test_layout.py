"""Imports run one way, and an installed copy is whole, compiled or not."""

import os
import re
import shutil
import subprocess
import sys
import zipfile

import pytest

from tests.conftest import CORPUS, MISREAD, ROOT, wordseg

# Each may import only those before it.
RUNTIME = """
    version normalizers errors results choices memo releasing signals processes pool script
    decisions options keywords files model
    decoding/kinds decoding/context decoding/sides decoding/line decoding/gaps
    decoding/reading decoding/search decoding/labelling decoding/judging/screen decoding/protecting
    decoding/judging decoding/confidence
    decoding/ranking/techniques decoding/ranking/voting decoding/ranking/rankers decoding/ranking
    decoding/route decoding/segmentation decoding/mending decoding/rewriting decoding writing
    formats review shell
    engine scoring segmenter evaluation __init__ spacy datatrove server commands __main__
"""
BUILD = """
    __init__ own_files workspace formats ngrams backoff corpus cleaning training validation channel commands
    __main__
"""
LAYERS = [
    *(f"wordseg_lm/{name}" for name in RUNTIME.split()),
    *(f"lm_build/{name}" for name in BUILD.split()),
]


def rank(path):
    containing = [layer for layer in LAYERS if f"{path}/".startswith(f"{layer}/")]
    assert containing, f"{path} is in no layer; add it to the lists above"
    return LAYERS.index(max(containing, key=len))


def imported(source):
    for package, names in re.findall(r"from ((?:wordseg_lm|lm_build)[\w.]*) import \(?([\w, ]*)", source):
        base = package.replace(".", "/")
        modules = [
            f"{base}/{name}" for name in re.findall(r"\w+", names) if (ROOT / base / f"{name}.py").exists()
        ]
        yield from modules or [f"{base}/__init__" if (ROOT / base).is_dir() else base]


def test_imports_run_one_way():
    for path in [*ROOT.glob("wordseg_lm/**/*.py"), *ROOT.glob("lm_build/**/*.py")]:
        own = rank(path.relative_to(ROOT).with_suffix("").as_posix())
        assert [name for name in imported(path.read_text("utf-8")) if rank(name) > own] == [], path


@pytest.fixture(scope="module")
def plain_site(tmp_path_factory):
    """A wheel made from the sdist where there is no C compiler, unpacked."""
    folder = tmp_path_factory.mktemp("wheel")
    left_out = shutil.ignore_patterns(".*", "*.egg-info", "build", "dist", "*.so", "*.pyd")
    command = [
        sys.executable,
        "-m",
        "build",
        "--no-isolation",
        shutil.copytree(ROOT, folder / "source", ignore=left_out),
    ]
    subprocess.run(command, check=True, capture_output=True, env=os.environ | {"CC": "no-such-compiler"})
    [wheel] = folder.glob("source/dist/*.whl")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder / "site")
    return folder / "site"


def run_in(site, *arguments, stdin=""):
    command = [sys.executable, "-m", "wordseg_lm", *arguments]
    return subprocess.run(
        command, cwd=site, input=stdin.encode(), capture_output=True, check=True
    ).stdout.decode()


def test_a_wheel_made_with_no_compiler_is_whole(plain_site):
    assert run_in(plain_site, "--version").endswith("(not compiled)\n")
    assert {path.parent.name for path in plain_site.glob("*/py.typed")} == {"wordseg_lm", "lm_build"}
    assert len(list(plain_site.rglob("*.pxd"))) == len(list(ROOT.glob("wordseg_lm/**/*.pxd")))
    for folder in ("wordseg_lm/bundled", "wordseg_lm/server/static"):
        packed, source = (
            {p.relative_to(top) for p in top.glob(f"{folder}/**/*")} for top in (plain_site, ROOT)
        )
        assert packed == source


def test_compiling_changes_no_constant(plain_site):
    """Arithmetic that Cython does in C can overflow."""
    code = """if True:
        import importlib, sys
        for module in map(importlib.import_module, sys.argv[1:]):
            for name, value in vars(module).items():
                is_data = isinstance(value, (int, float, str, tuple, dict)) and " at 0x" not in ascii(value)
                if name.isupper() and is_data:
                    print(module.__name__, name, ascii(value))
    """
    modules = [".".join(p.relative_to(ROOT).with_suffix("").parts) for p in ROOT.glob("wordseg_lm/**/*.pxd")]
    plain, compiled = (
        subprocess.check_output([sys.executable, "-c", code, *modules], cwd=site, env={"PYTHONHASHSEED": "0"})
        for site in (plain_site, ROOT)
    )
    assert b"FEATURES" in compiled
    assert set(compiled.splitlines()) - set(plain.splitlines()) == set()


def test_compiling_changes_no_mending(plain_site):
    arguments, text = ["segment", "--mend", "--format", "jsonl"], MISREAD
    assert run_in(plain_site, *arguments, stdin=text) == wordseg(*arguments, stdin=text).out


@pytest.mark.parametrize("kind", ["typed", "ocr", "ligatures", "unspaced"])
def test_compiling_changes_no_output(plain_site, kind):
    lines = CORPUS.read_text("utf-8")
    text = lines + lines.replace("ے ", "ے").replace("ر", "ر ") + lines.replace(" ", "").replace("ہ", "ه")
    arguments = ["segment", "--input", kind, "--format", "jsonl"]
    assert run_in(plain_site, *arguments, stdin=text) == wordseg(*arguments, stdin=text).out


@pytest.mark.skipif(not os.environ.get("REQUIRE_TOOLS"), reason="needs a C compiler for sure")
def test_the_install_is_compiled():
    assert wordseg("--version").out.endswith("(compiled)\n")
