"""The entry point of `lm-build`."""

from collections.abc import Sequence

from lm_build.commands import arpa, binary, clean, export, lexicon, model
from wordseg_lm.commands import shell


def main(argv: Sequence[str] | None = None) -> int:
    commands = [model, clean, arpa, binary, lexicon, export]
    return shell.run("lm-build", "Build n-gram models and segmentation models.", commands, argv)
