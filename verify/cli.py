"""The command line: `verify COMMAND …`. Only the command that is asked for gets imported."""

from __future__ import annotations

import argparse
import importlib
import io
import os
import sys
import traceback
from collections.abc import Mapping, Sequence
from typing import Any, NoReturn

from verify.errors import InputError, ToolkitBug

# Each is a module in verify/commands/ with `configure(parser)` and `execute(options) -> exit code`.
COMMANDS = {
    "run": "judge the claims of proof scripts; with no path, the bundled audit",
    "check": "judge one statement",
    "show": "one claim in full: its statement, its steps and what it rests on",
    "sweep": "evaluate both sides of a claim on a grid",
    "tables": "printed numbers beside recomputed ones",
    "report": "write an audit as one HTML page, or as Markdown",
    "export": "write a claim's certificate, or its derivation in plain SymPy",
    "recheck": "replay certificates with the kernel alone",
    "rules": "every theorem that is taken on trust, and the kinds of step",
    "scan": "check the displayed steps of a LaTeX paper",
}
BAD_INPUT, BUG, INTERRUPTED, PIPE_CLOSED = 2, 4, 130, 141

_EXAMPLES = """\
examples:
  verify check "sum(i, i, 1, n) == n*(n + 1)/2" --given "n >= 0"
  verify run
  verify show q-inverse

`verify COMMAND --help` lists a command's options."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        if message.endswith("required: STATEMENT"):
            message += "; put -- before a statement that starts with a minus"
        raise InputError(f"{message}; see `{self.prog} --help`")


def main(arguments: Sequence[str] | None = None, *, script: Mapping[str, Any] | None = None) -> int:
    """Run a command and return its exit code. `script` holds the globals of a script that runs itself."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        code = _dispatch(list(sys.argv[1:] if arguments is None else arguments), script)
        sys.stdout.flush()
        return code
    except InputError as error:
        _complain(f"error: {error}")
        return BAD_INPUT
    except KeyboardInterrupt:
        _complain("interrupted")
        return INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return PIPE_CLOSED
    except Exception as error:  # noqa: BLE001 - Python's own exit code, 1, would read as "refuted"
        details = str(error) if isinstance(error, ToolkitBug) else traceback.format_exc()
        _complain(f"BUG IN THE TOOLKIT, please report it: {details}")
        return BUG


def _dispatch(arguments: list[str], script: Mapping[str, Any] | None) -> int:
    if not arguments or arguments[0] not in COMMANDS:
        overview = _overview()
        overview.parse_args(arguments[:1])
        overview.print_help()
        return 0
    name = arguments[0]
    command = importlib.import_module(f"verify.commands.{name}")
    parser = _Parser(prog=f"verify {name}", description=COMMANDS[name], allow_abbrev=False)
    command.configure(parser)
    # Options may stand between paths, but the parser that allows it mishandles `--`.
    parse = parser.parse_args if "--" in arguments else parser.parse_intermixed_args
    options = parse(_joined(arguments[1:]), argparse.Namespace(script=script))
    from verify.language.recursion import deep_recursion  # not at the top, so that --help stays quick

    with deep_recursion:
        return command.execute(options)


def _joined(arguments: list[str]) -> list[str]:
    """`--given -1<x` as `--given=-1<x`, which argparse does not take for two options."""
    joined: list[str] = []
    for argument in arguments:
        if joined[-1:] == ["--given"] and not argument.startswith("--"):
            joined[-1] += f"={argument}"
        else:
            joined.append(argument)
    return joined


def _overview() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="verify",
        description="State a claim once; have it proved, checked at high precision, or refuted.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name, summary in COMMANDS.items():
        commands.add_parser(name, help=summary)
    return parser


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version

        print(f"lemmacheck {version('lemmacheck')}")
        parser.exit()


def _complain(message: str) -> None:
    from verify.report.layout import printable

    print("\n".join(map(printable, message.rstrip().split("\n"))), file=sys.stderr)
