"""A guest in other people's programs: it changes none of their settings, and none changes its answers."""

import json
import os
import subprocess
import sys

import pytest

SNAPSHOTS = """
import decimal, gc, multiprocessing, os, random, signal, sys, types, warnings
import flint, matplotlib, matplotlib.figure, mpmath, numpy, sympy
import verify

sys.modules["settings"] = types.ModuleType("settings")
sys.path.insert(0, os.path.realpath("proofs"))
mpmath.mp.prec, flint.ctx.prec = 77, 99
matplotlib.use("pdf")
matplotlib.rcParams["lines.linewidth"] = 7
signal.signal(signal.SIGTERM, print)

def snapshot():
    return {
        "limits": (sys.getrecursionlimit(), sys.get_int_max_str_digits()),
        "precision": (mpmath.mp.prec, mpmath.iv.prec, repr(flint.ctx), repr(decimal.getcontext())),
        "sympy": dict(vars(sympy.core.parameters.global_parameters)),
        "random": (random.getstate(), numpy.random.get_state()[1].tolist(), numpy.random.get_state()[2]),
        "signals": [signal.getsignal(number) for number in signal.valid_signals()],
        "warnings": (list(warnings.filters), numpy.geterr()),
        "imports": (list(sys.path), sys.dont_write_bytecode),
        "modules": [sys.modules.get(name) for name in ("settings", "squares", "__main__")],
        "process": (dict(os.environ), os.getcwd(), sys.stdout, sys.stderr, gc.get_threshold()),
        "matplotlib": dict(matplotlib.rcParams),
        "start method": multiprocessing.get_start_method(allow_none=True),
    }

def refused():
    try:
        verify.check("x +")
    except verify.InputError:
        pass

x = sympy.Symbol("x", positive=True)
calls = {
    "check": lambda: str(verify.check("sum(i, i, 1, n) == n*(n - 1)/2", "n >= 1")),
    "LaTeX": lambda: verify.check(r"\\frac{x}{2} \\le x", "x >= 0"),
    "bad input": refused,
    "assert_proved": lambda: verify.assert_proved(x + 1 / x >= 2),
    "assert_holds": lambda: verify.assert_holds("x/x == 1"),
    "assert_refuted": lambda: verify.assert_refuted("sqrt(x^2) == x"),
    "sweep": lambda: verify.sweep("exp(x) > x", over={"x": "0..2"}).plot().save("margin.png"),
    "load": lambda: verify.load("proofs"),
    "to_sympy": lambda: verify.to_sympy("sum(i, i, 1, n) > 0"),
}
before = snapshot()
for name, call in calls.items():
    call()
    after = snapshot()
    changed = [key for key in before if after[key] != before[key]]
    assert not changed, f"{name} changed {changed}"
"""

ODD_SETTINGS = """
import decimal, signal, sys, warnings
import flint, mpmath, numpy, sympy, z3

sympy.evaluate(False).__enter__()
sympy.core.parameters.global_parameters.exp_is_pow = True
sympy.assumptions.global_assumptions.add(sympy.Q.negative(sympy.Symbol("x")))
mpmath.mp.prec, mpmath.mp.trap_complex, flint.ctx.prec, flint.ctx.cap = 5, True, 3, 1
for context in (decimal.DefaultContext, decimal.getcontext()):
    context.prec, context.traps[decimal.Inexact] = 1, True
numpy.seterr(all="raise")
z3.set_param("rlimit", 1)
warnings.simplefilter("error")
signal.signal(signal.SIGUSR1, print)
sys.set_int_max_str_digits(640)
"""

ANSWERS = """
import json, verify
from verify.judging.workers import start_method

claims = ["limit((1 + 1/x)^x, x, oo) == 3", "x^2 + y^2 >= x*y", "exp(x) < 7^900 + x/3", "sqrt(2) < 1.4"]
results = [verify.check(claim) for claim in claims]
rows = verify.sweep("exp(x)/3 > limit((1 + x/n)^n, n, oo)", over={"x": "1/3,pi"}).rows
print(json.dumps([start_method(), [r.verdict for r in results], [r.counterexample for r in results], repr(rows)]))
"""

SEEN_BY_A_WORKER = """
import json
from verify.judging.workers import Call, perform

def seen():
    return [
        dict(vars(sympy.core.parameters.global_parameters)),
        len(sympy.assumptions.global_assumptions),
        [mpmath.mp.prec, mpmath.mp.trap_complex, flint.ctx.prec, flint.ctx.cap],
        [str(decimal.Decimal(1) / 3), decimal.Context().prec, numpy.geterr()["divide"]],
        [z3.get_param("rlimit"), sys.get_int_max_str_digits()],
        [callable(signal.getsignal(signal.SIGUSR1)), warnings.warn("harmless")],
    ]

def task():
    print(json.dumps((yield Call(seen, 60)).value))

list(perform([task()], 1))
"""

BARE = """
import warnings, verify

before = list(warnings.filters)
str(verify.check("limit((1 + 1/x)^x, x, oo) == 3"))
verify.sweep("norm([[1, x], [2, 3]]) > limit((1 + x/n)^n, n, oo)", over={"x": "0..1"})
assert warnings.filters == before
"""

NOTHING_LOADED = """
import sys
from verify.judging.inherited import reset_settings

reset_settings()
assert not {"sympy", "mpmath", "numpy", "z3", "flint"} & sys.modules.keys()
"""

forks = pytest.mark.skipif(sys.platform != "linux", reason="only a forked worker inherits")


def run(program, folder, method="fork"):
    settings = {"VERIFY_START_METHOD": method, "OPENBLAS_NUM_THREADS": "1"}  # one thread, so that it can fork
    command = [sys.executable, "-c", program]
    done = subprocess.run(command, cwd=folder, env=os.environ | settings, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_no_public_function_changes_a_global(tmp_path, method):
    (proofs := tmp_path / "proofs").mkdir()
    (proofs / "settings.py").write_text("WHOLE = 'n integer'")
    (proofs / "squares.py").write_text(
        "from settings import WHOLE\nfrom verify import Topic\nTopic('Squares').claim('a', 'n^2 >= n', given=WHOLE)"
    )
    run(SNAPSHOTS, tmp_path, method)


@forks
def test_the_callers_settings_change_no_answer(tmp_path):
    usual = json.loads(run(ANSWERS, tmp_path))
    assert usual[:2] == ["fork", ["refuted", "proved", "refuted", "refuted"]]
    assert json.loads(run(ODD_SETTINGS + ANSWERS, tmp_path)) == usual


@forks
def test_a_forked_worker_has_the_default_settings(tmp_path):
    assert json.loads(run(ODD_SETTINGS + SEEN_BY_A_WORKER, tmp_path)) == [
        {"evaluate": True, "distribute": True, "exp_is_pow": False},
        0,
        [53, False, 53, 10],
        ["0." + "3" * 28, 28, "warn"],
        ["0", 0],
        [False, None],
    ]


def test_judging_and_sweeping_add_no_warnings_filter_to_a_bare_program(tmp_path):
    run(BARE, tmp_path)


def test_resetting_imports_no_library(tmp_path):
    run(NOTHING_LOADED, tmp_path)
