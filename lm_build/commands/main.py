"""The entry point of `lm-build`."""

from collections.abc import Sequence

from lm_build.commands import arpa, binary
from wordseg_lm.commands import shell


def main(argv: Sequence[str] | None = None) -> int:
    commands = [arpa, binary]
    return shell.run("lm-build", "Build n-gram models and segmentation models.", commands, argv)
