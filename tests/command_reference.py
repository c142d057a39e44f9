"""Writes docs/reference.md from the parsers of both programs. `make reference` runs it."""

import argparse
import re
from pathlib import Path

from lm_build.commands import main as building
from wordseg_lm.commands import main as segmenting
from wordseg_lm.shell.program import Program

PAGE = Path(__file__).parent.parent / "docs/reference.md"
PROGRAMS = {"wordseg-lm": segmenting, "lm-build": building}
INTRODUCTION = """\
# Command reference

This page lists every command and option, as `--help` describes them. It is written by `make reference`, so
edit the parsers and not this page.
"""


def commands():
    """Return each command's parser, by its full name."""
    parsers = {}
    for program, main in PROGRAMS.items():
        parser = Program(program, "", main.__package__, main.COMMANDS).parser()
        [subparsers] = parser._subparsers._group_actions
        parsers |= {f"{program} {name}": command for name, command in subparsers.choices.items()}
    return parsers


def as_markdown(text):
    """Escape what Markdown would take for markup. Code spans in backticks stay."""
    pieces = re.split("(`[^`]*`)", " ".join(text.split()))
    pieces[::2] = (re.sub(r"([<*\\\[])", r"\\\1", piece) for piece in pieces[::2])
    return "".join(pieces)


def table(header, rows):
    cells = ([cell.replace("|", r"\|") for cell in row] for row in [header, ["---"] * len(header), *rows])
    return "\n".join(f"| {' | '.join(row)} |" for row in cells)


def syntax(action):
    """Return how an argument is typed. argparse's own wording differs between versions of Python."""
    choices = action.choices and "{" + ",".join(map(str, action.choices)) + "}"
    value = action.metavar or choices or action.dest.upper()
    values = {0: "", "?": f"[{value}]", "*": f"[{value} ...]", "+": f"{value} ..."}.get(action.nargs, value)
    return f"`{', '.join(action.option_strings)} {values}`".replace("` ", "`").replace(" `", "`")


def section(name, parser):
    parts = [f"## {name}", as_markdown(parser.description)]
    # argparse's two default groups, of positional arguments and of options, make one table.
    positionals, options, *named = parser._action_groups
    groups = [(None, None, positionals._group_actions + options._group_actions)]
    groups += [(group.title, group.description, group._group_actions) for group in named]
    for title, description, actions in groups:
        rows = [
            [syntax(action), as_markdown((action.help or "") % vars(action))]
            for action in actions
            if action.help != argparse.SUPPRESS and action.dest != "help"
        ]
        if rows:
            parts += [f"**{title[0].upper()}{title[1:]}.** {description or ''}".strip()] if title else []
            parts.append(table(["argument", "meaning"], rows))
    return "\n\n".join([*parts, f"```text\n{parser.epilog}\n```"])


def page():
    parsers = commands()
    index = [
        [f"[`{name}`](#{name.replace(' ', '-')})", as_markdown(parser.description)]
        for name, parser in parsers.items()
    ]
    sections = (section(name, parser) for name, parser in parsers.items())
    return "\n\n".join([INTRODUCTION.strip(), table(["command", "what it does"], index), *sections]) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8", newline="\n")
