"""The numerical side inside another program: it changes nothing there, and depends on nothing there."""

import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import mpmath
import pytest
from flint import ctx

from verify.language.problem import read_problem
from verify.numeric import grid

STATEMENT = "exp(x)*sqrt(x) + sum(1/k^2, k, 1, oo) > norm([[x, pi], [1, 2]])"
UNTOUCHED = """
import random, sys, warnings
import flint, mpmath
from verify.language.problem import read_problem
from verify.numeric.attack import attack
from verify.numeric.grid import sweep

limit = read_problem("limit((1 + x/n)^n + 1/log(n), n, oo) > norm([[x, pi], [1, 2]])")
plain = read_problem("exp(x) > x")
mpmath.mp.dps, mpmath.iv.dps, flint.ctx.prec, flint.ctx.cap = 7, 9, 20, 4

def state():
    numbers = mpmath.mp.prec, mpmath.iv.prec, flint.ctx.prec, flint.ctx.cap
    limits = sys.getrecursionlimit(), sys.get_int_max_str_digits()
    return numbers, limits, random.getstate(), list(warnings.filters)

def run():
    for problem in (limit, plain):
        attack(problem, thorough=False)
        assert all(row.left for row in sweep(problem, {"x": ["1", "2"]}))

before = state()
run()
assert {"numpy", "sympy"} <= sys.modules.keys() and state() == before

import numpy
before = numpy.geterr(), str(numpy.random.get_state())
run()
assert (numpy.geterr(), str(numpy.random.get_state())) == before
"""


def swept(digits, statement=STATEMENT):
    return list(grid.sweep(read_problem(statement), {"x": ["1", "2", "3", "pi"]}, digits=digits))


def test_no_global_is_left_changed():
    subprocess.run([sys.executable, "-c", UNTOUCHED], check=True)


def test_nor_after_an_exception(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    before = ctx.prec, ctx.cap, mpmath.mp.prec
    monkeypatch.setattr(grid.FullEvaluation, "measure", interrupt)
    with pytest.raises(KeyboardInterrupt):
        swept(80)
    assert (ctx.prec, ctx.cap, mpmath.mp.prec) == before
    monkeypatch.undo()
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(swept, 10).result(timeout=60)


@pytest.mark.parametrize(
    "statement", ["exp(x)*sqrt(x) > sin(x)", "limit((1 + x/n)^n + exp(1)/log(n), n, oo) > 1"]
)
def test_threads_keep_their_own_digits(statement):
    precisions = [5, 300, 20, 120]
    alone = [swept(digits, statement) for digits in precisions]
    done, spoiled = threading.Event(), []

    def use_mpmath():
        while not done.is_set():
            with mpmath.workdps(3):
                mpmath.exp(1)
                spoiled.extend({mpmath.mp.dps} - {3})

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(len(precisions) + 1) as pool:
            pool.submit(use_mpmath)
            try:
                together = list(pool.map(swept, precisions, [statement] * len(precisions)))
            finally:
                done.set()
    finally:
        sys.setswitchinterval(interval)
    assert (together, spoiled) == (alone, [])
