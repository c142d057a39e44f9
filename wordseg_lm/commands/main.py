"""The entry point of `wordseg-lm`."""

from collections.abc import Sequence

from wordseg_lm.commands import evaluate, ligatures, score, segment, shell


def main(argv: Sequence[str] | None = None) -> int:
    commands = [segment, score, evaluate, ligatures]
    return shell.run("wordseg-lm", "Urdu word segmentation with n-gram models.", commands, argv)
