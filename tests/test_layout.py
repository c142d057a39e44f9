"""Imports run one way, and an installed copy is whole."""

import re
import shutil
import subprocess
import sys
import zipfile

from tests.conftest import ROOT

# Each may import only those before it.
LAYERS = [
    *(
        f"wordseg_lm.{name}"
        for name in "version errors results memo script reading context model gaps search ranking "  # noqa: SIM905
        "labelling passage confidence options "
        "decoder respelling engine writing segmenter documents jobs scoring evaluation commands".split()
    ),
    *(
        f"lm_build.{name}"
        for name in (
            "workspace",
            "formats",
            "ngrams",
            "backoff",
            "corpus",
            "cleaning",
            "training",
            "channel",
            "commands",
        )
    ),
]


def test_imports_run_one_way():
    for rank, layer in enumerate(LAYERS):
        base = ROOT / layer.replace(".", "/")
        for path in list(base.glob("*.py")) or [base.with_suffix(".py")]:
            found = re.findall(r"from (wordseg_lm|lm_build)(?:\.| import )(\w+)", path.read_text("utf-8"))
            assert {".".join(name) for name in found} <= set(LAYERS[: rank + 1]), path


def test_a_wheel_made_from_the_sdist_runs_by_itself(tmp_path):
    source = shutil.copytree(
        ROOT, tmp_path / "source", ignore=shutil.ignore_patterns(".*", "*.egg-info", "build")
    )
    subprocess.run([sys.executable, "-m", "build", "--no-isolation", source], check=True, capture_output=True)
    [wheel] = source.glob("dist/*.whl")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")
    code = "import wordseg_lm as w; print(w.__file__, w.segment('گھرسےآیا'))"
    output = subprocess.check_output(
        [sys.executable, "-X", "utf8", "-c", code], cwd=tmp_path / "site"
    ).decode()
    assert output == f"{tmp_path}/site/wordseg_lm/__init__.py گھر سے آیا\n"
    assert {path.parent.name for path in tmp_path.glob("site/*/py.typed")} == {"wordseg_lm", "lm_build"}
