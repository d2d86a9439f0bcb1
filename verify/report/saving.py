"""Writing a file whole or not at all, so that a failure never costs the earlier one."""

from __future__ import annotations

import os
import shutil
from collections.abc import Collection
from contextlib import suppress

from verify.errors import InputError


def format_of(path: str, formats: Collection[str]) -> str:
    """The format that the name asks for. Call it before the work: it also sees that the file has a place."""
    suffix = os.path.splitext(path)[1].lower().removeprefix(".")
    if os.path.isdir(path):
        raise InputError("cannot be written: it is a folder", origin=path)
    if suffix not in formats:
        raise InputError(f"the name must end in {' or '.join(f'.{name}' for name in formats)}", origin=path)
    if not os.path.isdir(os.path.dirname(os.path.realpath(path))):
        raise InputError("cannot be written: there is no such folder", origin=path)
    return suffix


def save(path: str, content: bytes) -> None:
    target = os.path.realpath(path)
    draft = os.path.join(os.path.dirname(target), f".verify-{os.getpid()}.part")
    try:
        if os.path.exists(target) and not os.path.isfile(target):
            raise InputError("cannot be written: it is not a regular file", origin=path)
        os.makedirs(os.path.dirname(target), exist_ok=True)
        with open(draft, "wb") as file:
            file.write(content)
        with suppress(FileNotFoundError):
            shutil.copymode(target, draft)
        os.replace(draft, target)
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", origin=path) from error
    finally:
        with suppress(OSError):
            os.remove(draft)
