"""Writing a file whole or not at all."""

from __future__ import annotations

import os
import stat
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

from multilat.errors import InputError
from multilat.storage.text import PathLike


def check_destination(path: PathLike, *inputs: PathLike | None) -> None:
    """Refuse, before any work is done, an output that cannot be written or is one of the inputs."""
    name = os.fspath(path)
    folder = os.path.dirname(os.path.realpath(name))
    if os.path.isdir(name):
        raise InputError("is a folder, not a file", name)
    if not os.path.isdir(folder):
        raise InputError("cannot be written: its folder does not exist", name)
    if not os.access(name if os.path.exists(name) else folder, os.W_OK):
        raise InputError("cannot be written: permission denied", name)
    for other in inputs:
        if other and (os.path.isfile(name) or not os.path.exists(name)) and _same(name, other):
            raise InputError("is also an input, and would be overwritten", name)


def _same(first: PathLike, second: PathLike) -> bool:
    if os.path.exists(first) and os.path.exists(second):
        return os.path.samefile(first, second)
    return os.path.realpath(first) == os.path.realpath(second)


@contextmanager
def replacing(path: PathLike, just_before: Callable[[], None] | None = None) -> Iterator[BinaryIO]:
    """A stream whose contents take the place of `path` only if the block ends normally."""
    check_destination(path)
    if os.path.exists(path) and not os.path.isfile(path):
        with open(path, "wb") as device:  # A pipe or a device cannot be replaced.
            yield device
        return
    target = os.path.realpath(path)
    folder, name = os.path.split(target)
    partial = os.path.join(folder, f".{name[:100]}.{os.urandom(4).hex()}.partial")
    try:
        with open(partial, "xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        with suppress(FileNotFoundError):
            os.chmod(partial, stat.S_IMODE(os.stat(target).st_mode))
        if just_before:
            just_before()
        os.replace(partial, target)
    except OSError as error:
        if error.errno and not error.filename:
            error.filename = os.fspath(path)
        raise
    finally:
        with suppress(FileNotFoundError):
            os.unlink(partial)


def write_text(path: PathLike, text: str) -> None:
    with replacing(path) as stream:
        stream.write(text.encode())
