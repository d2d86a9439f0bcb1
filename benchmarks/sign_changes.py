"""Changes each sign in the steps and the claim of exported scripts, one at a time, and lists those that go unnoticed.

python benchmarks/sign_changes.py SCRIPT.py ...
"""

import ast
import contextlib
import io
import re
import sys
from pathlib import Path

from mpmath import mp

OPPOSITES = {ast.Add: ast.Sub, ast.Sub: ast.Add, ast.USub: ast.UAdd}


def fails(statements, names):
    try:
        with contextlib.redirect_stdout(io.StringIO()), mp.workdps(mp.dps):
            exec(compile(ast.Module(statements, []), "script", "exec"), names)
    except (AssertionError, ArithmeticError, IndexError, TypeError, ValueError):  # or it leaves its domain
        return True
    return False


def signs_in(statement):
    """Not those of the sample points, the givens and the functions that a script starts with."""
    if isinstance(statement, ast.FunctionDef) and statement.name == "check":
        parts = [part for part in statement.body if not ast.unparse(part).startswith("givens")]
    elif isinstance(statement, ast.FunctionDef):
        parts = [statement] * (bool(re.fullmatch(r"(\w+_at|[fF])(_\d+)?", statement.name)))
    else:
        parts = [statement] * isinstance(statement, ast.Assign | ast.Assert)
    return [node for part in parts for node in ast.walk(part) if type(getattr(node, "op", 0)) in OPPOSITES]


def unnoticed(text):
    """How many signs there are, and the lines of those that can be changed with no failure."""
    statements, names, count, lines = ast.parse(text).body, {}, 0, []
    with mp.workdps(mp.dps):
        for place, statement in enumerate(statements):
            for node in signs_in(statement):
                original, node.op = node.op, OPPOSITES[type(node.op)]()
                count, before = count + 1, dict(names)
                lines += [] if fails(statements[place:], names) else [node.lineno]
                node.op = original
                names.update(before)
            with contextlib.redirect_stdout(io.StringIO()):
                exec(compile(ast.Module([statement], []), "script", "exec"), names)
    return count, lines


if __name__ == "__main__":
    for path in map(Path, sys.argv[1:]):
        total, missed = unnoticed(path.read_text())
        print(
            f"{path.stem}: {total - len(missed)} of {total} changes fail",
            *[missed] * bool(missed),
            flush=True,
        )
