"""Worker processes that can be killed, since neither SymPy nor z3 can be relied on to return.

A task is a generator that yields calls and is sent their answers. It runs here; its calls run in a worker.
`multiprocessing.Process` would not do: under spawn it runs the user's script again, guarded or not.
"""

from __future__ import annotations

import atexit
import gc
import importlib
import math
import multiprocessing
import os
import signal
import socket
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from pathlib import Path
from typing import Any, NoReturn, TypeVar

from verify.errors import InputError
from verify.judging.inherited import reset_settings

MEMORY_LIMIT = 4 << 30  # bytes that a worker may add to what it started with, on Linux
_ALLOCATIONS_PER_COLLECTION = 500_000  # the engines build many small trees, and few cycles
_SHORT_SECONDS = 10
_SLOW_SECONDS = 1  # after which a call is worth a second worker
_SET_PARENT_DEATH_SIGNAL = 1
_BOOT = "import sys; sys.path[:] = sys.argv[4:]; from verify.judging.workers import boot; boot()"

_T = TypeVar("_T")


@dataclass(frozen=True)
class Call:
    """A function of no arguments that can be pickled, and the seconds that it may take.

    `ahead` is a function that the task will likely call later. If this call is slow, a spare core starts on that.
    """

    function: Callable[[], object]
    seconds: float
    ahead: Callable[[], object] | None = None


@dataclass(frozen=True)
class Failure:
    """Why a call has no value. `bug` is the traceback, if it raised."""

    reason: str
    bug: str = ""


@dataclass(frozen=True)
class Answer:
    value: Any  # what the call returned, the InputError that it raised, or a Failure
    seconds: float


Task = Generator[Call, Answer, _T]


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def start_method() -> str:
    """`fork` where it is safe, which is on Linux with one thread; `VERIFY_START_METHOD=spawn` forbids it."""
    wanted = os.environ.get("VERIFY_START_METHOD") or multiprocessing.get_start_method(allow_none=True)
    alone = (
        sys.platform == "linux" and os.path.isdir("/proc/self") and len(os.listdir("/proc/self/task")) == 1
    )
    return "fork" if alone and wanted in (None, "fork") else "spawn"


def perform(tasks: Iterable[Task[_T]], jobs: int) -> Generator[tuple[int, _T], None, None]:
    """Run up to `jobs` tasks at a time, and yield each one's index and value as it ends."""
    waiting = enumerate(tasks)
    busy: dict[_Worker, tuple[int, Task[_T]]] = {}
    early: dict[int, _Worker] = {}  # by the index of the task that it is ahead of

    def advance(index: int, task: Task[_T], answer: Any) -> Iterator[tuple[int, _T]]:
        try:
            call = task.send(answer)
        except StopIteration as end:
            if index in early:
                early.pop(index).kill()
            yield index, end.value
        else:
            if index in early and early[index].call.function is call.function:
                (worker := early.pop(index)).call = call  # its time counts from when it is waited for
            else:
                worker = _working_on(call)
            busy[worker] = index, task

    def work_ahead() -> Iterator[float]:
        """Yields the times at which to look again."""
        for worker, (index, _) in busy.items():
            if worker.call.ahead and worker.started and index not in early and len(busy) + len(early) < jobs:
                if time.monotonic() < worker.started + _SLOW_SECONDS:
                    yield worker.started + _SLOW_SECONDS
                else:
                    early[index] = _working_on(Call(worker.call.ahead, worker.call.seconds))

    try:
        while True:
            while len(busy) < jobs and (item := next(waiting, None)):
                yield from advance(*item, None)
            if not busy:
                return
            patience = min([*work_ahead(), *(worker.deadline for worker in busy)]) - time.monotonic()
            wait([worker.connection for worker in busy], min(max(patience, 0), 3600))
            for worker in list(busy):
                if answer := worker.answer():
                    index, task = busy.pop(worker)
                    if not worker.connection.closed:
                        _idle.append(worker)
                    yield from advance(index, task, answer)
    finally:
        for worker in (*busy, *early.values()):
            worker.kill()


@atexit.register
def stop_workers() -> None:
    """End the idle workers, which are otherwise kept for the next claim."""
    while _idle:
        _idle.pop().kill()


class _Worker:
    call: Call

    def __init__(self) -> None:
        ours, theirs = socket.socketpair()
        ours.setblocking(True)
        theirs.setblocking(True)
        self.process: subprocess.Popen[bytes] | None = None
        with theirs:
            self.pid = self._fork(theirs) if start_method() == "fork" else self._spawn(theirs)
        self.connection = Connection(ours.detach())
        self.started: float | None = None  # once the worker has imported what the call needs
        self.deadline = math.inf

    def _fork(self, channel: socket.socket) -> int:
        parent = os.getpid()
        if pid := os.fork():
            return pid
        try:
            # The parent's objects must never be finalized here, nor its files and pipes be held open.
            gc.freeze()
            os.closerange(3, channel.fileno())
            os.closerange(channel.fileno() + 1, os.sysconf("SC_OPEN_MAX"))
            _serve(Connection(channel.detach()), parent, by_main_thread=True)
        finally:
            os._exit(1)

    def _spawn(self, channel: socket.socket) -> int:
        # Leaving out the script's folder keeps a user's numbers.py from being taken for the library's.
        own = str(Path(__file__).absolute().parents[2])
        entries = [entry for entry in sys.path if isinstance(entry, str)]  # as `import` ignores the others
        path = sorted([*entries, own], key=lambda entry: not entry.startswith(sys.base_prefix))
        by_main_thread = threading.current_thread() is threading.main_thread()
        settings = map(str, (channel.fileno(), os.getpid(), by_main_thread))
        command = [sys.executable, "-P", "-c", _BOOT, *settings, *path]
        if sys.platform == "win32":
            self.process = subprocess.Popen(command, stdin=subprocess.PIPE)
            with self.process.stdin as pipe:
                pipe.write(channel.share(self.process.pid))
        else:
            self.process = subprocess.Popen(
                command, stdin=subprocess.DEVNULL, pass_fds=[channel.fileno()], start_new_session=True
            )
        return self.process.pid

    def begin(self, call: Call) -> None:
        self.call, self.started, self.deadline = call, None, math.inf
        with suppress(OSError):  # a dead worker shows in `answer`
            self.connection.send(call.seconds)
            self.connection.send(call.function)

    def answer(self) -> Answer | None:
        """The answer to the call, or None while it is running in good time."""
        now = time.monotonic()
        seconds = 0.0 if self.started is None else now - self.started
        try:
            if self.connection.poll():
                value = self.connection.recv()
                if self.started is not None:
                    return Answer(value, seconds)
                self.started, self.deadline = now, now + self.call.seconds
        except (EOFError, OSError):
            self.kill()
            return Answer(Failure("lost the worker process to a crash or a lack of memory"), seconds)
        if now < self.deadline:
            return None
        self.kill()
        return Answer(Failure("ran out of time"), seconds)

    def kill(self) -> None:
        if self.connection.closed:
            return
        self.connection.close()
        if self.process:
            self.process.kill()
            self.process.wait()
        else:
            with suppress(ProcessLookupError, ChildProcessError):
                os.kill(self.pid, signal.SIGKILL)
                os.waitpid(self.pid, 0)


_idle: list[_Worker] = []
if sys.platform != "win32":
    os.register_at_fork(after_in_child=_idle.clear)


def _working_on(call: Call) -> _Worker:
    worker = _idle_worker()
    worker.begin(call)
    return worker


def _idle_worker() -> _Worker:
    while True:
        try:
            worker = _idle.pop()
        except IndexError:
            return _Worker()
        if not worker.connection.poll():  # an idle worker has nothing to say, unless it has died
            return worker
        worker.kill()


def boot() -> NoReturn:
    """The main function of a spawned worker."""
    if sys.platform == "win32":
        handle = socket.fromshare(sys.stdin.buffer.read()).detach()
    else:
        handle = int(sys.argv[1])
    _serve(Connection(handle), int(sys.argv[2]), by_main_thread=sys.argv[3] == "True")


def _serve(connection: Connection, parent: int, *, by_main_thread: bool) -> NoReturn:
    reset_settings()
    os.dup2(2, 1)  # a library's chatter must not spoil --json
    sys.stdout = sys.stderr = open(2, "w", buffering=1, closefd=False)  # noqa: SIM115
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    _end_with(parent, by_main_thread)
    _bound_memory()
    gc.freeze()
    gc.set_threshold(_ALLOCATIONS_PER_COLLECTION)
    try:
        while True:
            seconds = connection.recv()
            function = connection.recv()
            if seconds < _SHORT_SECONDS:  # or each new worker would be cut off in the midst of this import
                importlib.import_module("sympy")
            connection.send("started")
            connection.send(_attempt(function))
    except (EOFError, OSError):
        os._exit(0)


def _attempt(function: Callable[[], object]) -> object:
    try:
        return function()
    except InputError as error:
        return error
    except MemoryError:
        return Failure("ran out of memory")
    except RecursionError:
        return Failure("went too deep")
    except Exception as error:  # noqa: BLE001 - it is reported as a bug in the toolkit, with exit 4
        return Failure(f"raised {type(error).__name__}", traceback.format_exc())


def _end_with(parent: int, by_main_thread: bool) -> None:
    """Have this process end with its parent, even when that is killed."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(0)

    # The kernel's signal needs no turn at the interpreter lock, but it comes when the parent *thread* ends.
    if sys.platform == "linux" and by_main_thread:
        import ctypes

        ctypes.CDLL(None).prctl(_SET_PARENT_DEATH_SIGNAL, signal.SIGKILL)
        if os.getppid() != parent:
            os._exit(0)
    elif sys.platform != "win32":
        threading.Thread(target=watch, daemon=True).start()


def _bound_memory() -> None:
    if sys.platform == "linux":
        import resource

        with suppress(OSError, ValueError), open("/proc/self/statm") as sizes:
            limit = int(sizes.read().split()[0]) * resource.getpagesize() + MEMORY_LIMIT
            resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
