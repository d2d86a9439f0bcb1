"""Workers: reuse, cut-offs, crashes, and that none outlives its parent."""

import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import pytest

from verify.judging import workers
from verify.judging.workers import Call, Failure, perform

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="looks at /proc")


def calling(function, seconds=60):
    return (yield Call(function, seconds)).value


def values(*tasks, jobs=1):
    return [value for _, value in sorted(perform(tasks, jobs), key=lambda pair: pair[0])]


def test_a_worker_is_another_process_and_is_reused():
    first, second = values(calling(os.getpid), calling(os.getpid))
    assert first == second != os.getpid()


def test_a_worker_outlives_the_thread_that_started_it():
    workers.stop_workers()
    with ThreadPoolExecutor(1) as thread:
        (first,) = thread.submit(values, calling(os.getpid)).result()
    assert values(calling(partial(time.sleep, 0.1)), calling(os.getpid)) == [None, first]


def waiting_for(path):
    while not path.exists():
        time.sleep(0.01)
    return os.getpid()


def touching(path):
    path.touch(exist_ok=False)
    return os.getpid()


def test_a_spare_core_works_ahead_of_a_slow_call_and_the_work_is_not_repeated(monkeypatch, tmp_path):
    monkeypatch.setattr(workers, "_SLOW_SECONDS", 0.01)
    later = partial(touching, tmp_path / "sign")

    def task():
        first = yield Call(partial(waiting_for, tmp_path / "sign"), 60, ahead=later)
        return first.value, (yield Call(later, 60)).value

    [(slow, early)] = values(task(), jobs=2)
    assert type(slow) is type(early) is int and slow != early


def noting_itself_and_waiting(path):
    path.with_suffix(".new").write_text(str(os.getpid()))
    path.with_suffix(".new").rename(path)
    time.sleep(600)


@linux_only
def test_work_done_ahead_ends_with_a_task_that_does_not_need_it(monkeypatch, tmp_path):
    monkeypatch.setattr(workers, "_SLOW_SECONDS", 0.01)
    sign = tmp_path / "sign"

    def task():
        yield Call(partial(waiting_for, sign), 60, ahead=partial(noting_itself_and_waiting, sign))

    values(task(), jobs=2)
    assert not Path("/proc", sign.read_text()).exists()


def test_a_call_that_runs_too_long_is_cut_off_and_the_others_finish():
    stuck, other = values(calling(partial(time.sleep, 600), 0.05), calling(partial(pow, 2, 5)))
    assert (stuck, other) == (Failure("ran out of time"), 32)


def test_a_crash_loses_one_call_only():
    crashed, other = values(calling(partial(os._exit, 9)), calling(partial(pow, 2, 5)))
    assert "crash" in crashed.reason
    assert (crashed.bug, other) == ("", 32)


@linux_only
def test_memory_is_bounded():
    assert values(calling(partial(bytes, 2 * workers.MEMORY_LIMIT))) == [Failure("ran out of memory")]


def test_an_exception_is_a_bug_with_its_traceback():
    (failure,) = values(calling(partial(divmod, 1, 0)))
    assert "ZeroDivisionError" in failure.bug


def alive(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


# No `if __name__ == "__main__"`: a worker must not run this again.
UNGUARDED = """
import os, time
from functools import partial
from verify.judging import workers

def task():
    print(workers.start_method(), (yield workers.Call(os.getpid, 60)).value, flush=True)
    yield workers.Call(partial(time.sleep, 600), 600)

list(workers.perform([task()], 1))
"""


@linux_only
@pytest.mark.parametrize("method", ["fork", "spawn"])
@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_no_worker_outlives_its_parent(tmp_path, method, ending):
    (script := tmp_path / "unguarded.py").write_text(UNGUARDED)
    with subprocess.Popen(
        [sys.executable, script],
        env=os.environ | {"VERIFY_START_METHOD": method},
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        text=True,
        preexec_fn=partial(signal.signal, signal.SIGINT, signal.SIG_DFL),
    ) as parent:
        used, worker = parent.stdout.readline().split()
        was_alive = alive(worker)
        parent.send_signal(ending)
        assert parent.stdout.read() == ""
    assert (used, was_alive) == (method, True)
    for _ in range(600):
        if not alive(worker):
            return
        time.sleep(0.05)
    pytest.fail("the worker is still there")


def test_a_worker_has_its_own_recursion_limit():
    assert values(calling(sys.getrecursionlimit)) == [10_000]


def test_a_worker_is_spawned_whatever_is_on_the_path(monkeypatch, tmp_path):
    workers.stop_workers()
    monkeypatch.setenv("VERIFY_START_METHOD", "spawn")
    monkeypatch.setattr(sys, "path", [*sys.path, tmp_path, None, b"bytes"])
    assert values(calling(partial(pow, 2, 5))) == [32]
