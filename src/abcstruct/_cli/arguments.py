"""Parses the command line. Imports nothing heavy, so that help is instant."""

import argparse
import sys
from typing import Any, NoReturn

from abcstruct._base.text import printable
from abcstruct._cli.options import checking, reading, reporting, solving, structure
from abcstruct._cli.options.command import Command


class WrongCall(Exception):
    """The arguments are at fault, whatever the files hold."""


class _Parser(argparse.ArgumentParser):
    def __init__(self, *, examples: list[str], **settings: Any) -> None:
        # An abbreviation that works today would break with the next option that is added.
        super().__init__(
            epilog="examples:" + "".join(f"\n  abcstruct {example}" for example in examples),
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
            **settings,
        )

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: error: {printable(message)}\nTry '{self.prog} --help'.\n")


class _ShowVersion(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        from importlib.metadata import version

        print("abcstruct", version("abcstruct"))
        parser.exit()


def _add_replacing(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--replace-solvers",
        action="store_true",
        help="also answer calls that name Gurobi or another integer-program solver",
    )


def _add_run(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s [-h] [--replace-solvers] SCRIPT [ARG ...]"
    _add_replacing(parser)
    parser.add_argument(
        "script", nargs=argparse.REMAINDER, metavar="SCRIPT", help="the script and its arguments"
    )


_COMMANDS = [
    *solving.COMMANDS,
    *checking.COMMANDS,
    *reporting.COMMANDS,
    *structure.COMMANDS,
    *reading.COMMANDS,
    Command(
        "run",
        "run an unchanged abcvoting script with the plugin on",
        _add_run,
        ("study.py 10", "--replace-solvers study.py"),
        "switches",
    ),
    Command(
        "enable",
        "switch the plugin on for this whole Python environment",
        _add_replacing,
        ("", "--replace-solvers"),
        "switches",
    ),
    Command("disable", "undo enable", module="switches"),
    Command(
        "status",
        "show whether the plugin is enabled, the versions and the plugins",
        module="switches",
    ),
]


def parse(arguments: list[str]) -> argparse.Namespace:
    """The options, with the `command` and its `parser`. Exits on a wrong call, and after help."""
    parser = _Parser(
        prog="abcstruct",
        description="Exact winners of approval-based committee elections, and their structure.",
        examples=[f"{name} {calls[0]}" for name, _, _, calls, _ in _COMMANDS if calls[0]],
    )
    parser.add_argument("--version", action=_ShowVersion, nargs=0, help="show the version")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name, purpose, add_options, calls, module in _COMMANDS:
        examples = [f"{name} {call}".strip() for call in calls]
        description = f"{purpose[0].upper()}{purpose[1:]}."
        command = commands.add_parser(
            name, help=purpose, description=description, examples=examples
        )
        command.set_defaults(command=name, module=module or name, parser=command)
        if add_options:
            add_options(command)
    if arguments and arguments[0] in commands.choices and arguments[0] != "run":
        # Files may stand on both sides of an option, which argparse allows only without commands.
        options: argparse.Namespace = commands.choices[arguments[0]].parse_intermixed_args(
            arguments[1:]
        )
        return options
    options = parser.parse_args(arguments)
    if "command" not in options:
        parser.print_help(sys.stderr)
        parser.exit(2)
    return options
