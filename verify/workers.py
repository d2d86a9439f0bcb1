"""Worker processes that can be killed, since neither SymPy nor z3 can be relied on to return.

A task is a generator that yields calls and is sent their answers. It runs here; its calls run in a worker.
`multiprocessing.Process` would not do: under spawn it runs the user's script again, guarded or not.
"""

from __future__ import annotations

import atexit
import gc
import importlib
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
from typing import Any, NoReturn, TypeVar

from verify.errors import InputError

MEMORY_LIMIT = 4 << 30  # bytes that a worker may add to what it started with, on Linux
_PRELOADED = ("sympy",)  # before the clock starts, or a short timeout would always strike during the import
_SET_PARENT_DEATH_SIGNAL = 1
_BOOT = "import sys; sys.path[:] = sys.argv[3:]; from verify.workers import boot; boot()"

_T = TypeVar("_T")


@dataclass(frozen=True)
class Call:
    """A function of no arguments that can be pickled, and the seconds that it may take."""

    function: Callable[[], object]
    seconds: float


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

    def advance(index: int, task: Task[_T], answer: Any) -> Iterator[tuple[int, _T]]:
        try:
            call = task.send(answer)
        except StopIteration as end:
            yield index, end.value
        else:
            worker = _idle_worker()
            busy[worker] = index, task
            worker.begin(call)

    try:
        while True:
            while len(busy) < jobs and (item := next(waiting, None)):
                yield from advance(*item, None)
            if not busy:
                return
            patience = min(worker.deadline for worker in busy) - time.monotonic()
            wait([worker.connection for worker in busy], min(max(patience, 0), 3600))
            for worker in list(busy):
                if answer := worker.answer():
                    index, task = busy.pop(worker)
                    if not worker.connection.closed:
                        _idle.append(worker)
                    yield from advance(index, task, answer)
    finally:
        for worker in busy:
            worker.kill()


@atexit.register
def stop_workers() -> None:
    """End the idle workers, which are otherwise kept for the next claim."""
    while _idle:
        _idle.pop().kill()


class _Worker:
    def __init__(self) -> None:
        ours, theirs = socket.socketpair()
        ours.setblocking(True)
        theirs.setblocking(True)
        self.process: subprocess.Popen[bytes] | None = None
        with theirs:
            self.pid = self._fork(theirs) if start_method() == "fork" else self._spawn(theirs)
        self.connection = Connection(ours.detach())
        self.call: Call | None = None  # held until the worker says that it is ready
        self.ready, self.started, self.deadline = False, 0.0, float("inf")

    def _fork(self, channel: socket.socket) -> int:
        _preload()
        parent = os.getpid()
        if pid := os.fork():
            return pid
        try:
            # The parent's objects must never be finalized here, nor its files and pipes be held open.
            gc.freeze()
            os.closerange(3, channel.fileno())
            os.closerange(channel.fileno() + 1, os.sysconf("SC_OPEN_MAX"))
            _serve(Connection(channel.detach()), parent)
        finally:
            os._exit(1)

    def _spawn(self, channel: socket.socket) -> int:
        # Leaving out the script's folder keeps a user's numbers.py from being taken for the library's.
        own = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
        path = sorted([*sys.path, own], key=lambda entry: not entry.startswith(sys.base_prefix))
        command = [sys.executable, "-P", "-c", _BOOT, str(channel.fileno()), str(os.getpid()), *path]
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
        self.call, self.started = call, time.monotonic()
        if self.ready:
            self.deadline = self.started + call.seconds
            with suppress(OSError):  # a dead worker shows in `answer`
                self.connection.send(sys.getrecursionlimit())
                self.connection.send(call.function)

    def answer(self) -> Answer | None:
        """The answer to the call, or None while it is running in good time."""
        assert self.call is not None
        seconds = time.monotonic() - self.started
        try:
            if self.connection.poll():
                value = self.connection.recv()
                if self.ready:
                    return Answer(value, seconds)
                self.ready = True
                self.begin(self.call)
        except (EOFError, OSError):
            self.kill()
            return Answer(Failure("lost the worker process to a crash or a lack of memory"), seconds)
        if time.monotonic() < self.deadline:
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


def _idle_worker() -> _Worker:
    while True:
        try:
            worker = _idle.pop()
        except IndexError:
            return _Worker()
        if not worker.connection.poll():  # an idle worker has nothing to say, unless it has died
            return worker
        worker.kill()


def _preload() -> None:
    for module in _PRELOADED:
        importlib.import_module(module)


def boot() -> NoReturn:
    """The main function of a spawned worker."""
    if sys.platform == "win32":
        handle = socket.fromshare(sys.stdin.buffer.read()).detach()
    else:
        handle = int(sys.argv[1])
    _serve(Connection(handle), int(sys.argv[2]))


def _serve(connection: Connection, parent: int) -> NoReturn:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which ends its workers
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    os.dup2(2, 1)  # a library's chatter must not spoil --json
    sys.stdout = sys.stderr = open(2, "w", buffering=1, closefd=False)  # noqa: SIM115
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    _confine(parent)
    _preload()
    try:
        connection.send("ready")
        while True:
            sys.setrecursionlimit(connection.recv())
            connection.send(_attempt(connection.recv()))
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


def _confine(parent: int) -> None:
    """Bound this process's memory, and have it end with its parent even when that is killed."""
    if sys.platform == "linux":
        import ctypes
        import resource

        ctypes.CDLL(None).prctl(_SET_PARENT_DEATH_SIGNAL, signal.SIGKILL)
        if os.getppid() != parent:
            os._exit(0)
        with suppress(OSError, ValueError), open("/proc/self/statm") as sizes:
            limit = int(sizes.read().split()[0]) * resource.getpagesize() + MEMORY_LIMIT
            resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
    elif sys.platform != "win32":

        def watch() -> None:
            while os.getppid() == parent:
                time.sleep(0.5)
            os._exit(0)

        threading.Thread(target=watch, daemon=True).start()
