import subprocess
import sys
import threading

import pytest

from verify.language.recursion import FRAMES, deep_recursion

DEEPEST = """
import sys
import verify
from verify.language.input_limits import MAX_DEPTH

side = "+".join("x" * MAX_DEPTH)
for statement in (f"{side} == {MAX_DEPTH}*x", f"${side} = 0.333$"):
    result = verify.check(statement, timeout=20)
    assert result.statement in repr(result) and str(result) and result._repr_markdown_()
    assert result.notes == () and result.given == ()
    print(result.verdict, bool(result.failing_link))
swept = verify.sweep(f"{side} > 0", over={"x": "1..2"})
assert repr(swept) and swept._repr_markdown_()
try:
    verify.check(f"{side} == I")
except verify.InputError:
    print(sys.getrecursionlimit())
"""


@pytest.fixture
def usual_limit():
    before = sys.getrecursionlimit()
    sys.setrecursionlimit(1234)
    yield 1234
    sys.setrecursionlimit(before)


def test_the_deepest_statement_is_judged_and_shown_and_the_limit_is_as_it_was():
    done = subprocess.run([sys.executable, "-c", DEEPEST], capture_output=True, text=True, check=False)
    assert done.stdout.split() == ["proved", "False", "refuted", "True", "1000"], done.stderr[-2000:]


def test_the_limit_is_restored_after_an_exception(usual_limit):
    with pytest.raises(KeyError), deep_recursion:
        raise KeyError
    assert sys.getrecursionlimit() == usual_limit


def test_the_last_thread_out_restores_the_limit(usual_limit):
    inside, leave = threading.Event(), threading.Event()

    @deep_recursion
    def wait():
        inside.set()
        leave.wait()

    thread = threading.Thread(target=wait)
    with deep_recursion:
        thread.start()
        inside.wait()
    meanwhile = sys.getrecursionlimit()
    leave.set()
    thread.join()
    assert (meanwhile, sys.getrecursionlimit()) == (FRAMES, usual_limit)


def test_a_higher_limit_is_left_alone(usual_limit):
    sys.setrecursionlimit(2 * FRAMES)
    with deep_recursion:
        assert sys.getrecursionlimit() == 2 * FRAMES
    assert sys.getrecursionlimit() == 2 * FRAMES
