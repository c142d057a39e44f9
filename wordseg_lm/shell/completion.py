"""Write a script that completes the commands and options in a shell."""

import argparse
import sys

EXAMPLE = "%(prog)s bash >> ~/.bash_completion"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("shell", choices=("bash", "zsh", "tcsh"))


def _offer_paths(parser: argparse.ArgumentParser, completer: dict[str, str]) -> None:
    """An argument that takes any string is offered the names of files."""
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for command in action.choices.values():
                _offer_paths(command, completer)
        elif action.nargs != 0 and not action.choices and not action.type:
            vars(action)["complete"] = completer


def run(args: argparse.Namespace) -> None:
    import shtab

    _offer_paths(parser := args.program.parser(), shtab.FILE)
    sys.stdout.write(shtab.complete(parser, args.shell) + "\n")
