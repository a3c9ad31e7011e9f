"""Reading a file of any size a block at a time, however it was compressed and encoded."""

from __future__ import annotations

import codecs
import io
import os
import re
import stat
import sys
import tempfile
import warnings
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import chain
from typing import Any, BinaryIO, cast

from multilat._extras import require
from multilat.errors import InputError, InputWarning, LimitError
from multilat.storage.text import INVISIBLE, PathLike, detect_encoding, open_bytes, source_name

MAX_LINE = 2**24
_BLOCK = 2**18
_COMPRESSIONS = {
    rb"\x1f\x8b": "gzip",
    rb"BZh\d(1AY&SY|\x17rE8P)": "bz2",
    rb"\xfd7zXZ": "lzma",
    rb"\x28\xb5\x2f\xfd": "compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd",
}
COMPRESSED_ENDINGS = (".gz", ".bgz", ".bz2", ".xz", ".zst")


class _Rejoined(io.RawIOBase):
    """Bytes that were read ahead, and then the rest of their stream."""

    def __init__(self, head: bytes, rest: BinaryIO) -> None:
        self._head, self._rest = io.BytesIO(head), rest

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        return self._head.readinto(buffer) or int(cast(Any, self._rest).readinto(buffer))


class Source:
    """`head` holds the first bytes, after any decompression. `read` begins with them."""

    def __init__(self, path: PathLike, stack: ExitStack) -> None:
        self.name, self._stack = source_name(path), stack
        self._file = stack.enter_context(open_bytes(path))
        status = os.fstat(self._file.fileno())
        self._size = status.st_size if stat.S_ISREG(status.st_mode) else 0
        self._stream, self._compressed = self._file, False
        self._peek()
        for mark, module in _COMPRESSIONS.items():
            if re.match(mark, self.head):
                self._stream, self._compressed = require(module, "files").open(self._stream), True
                self._peek()
                break

    def _peek(self) -> None:
        self.head = self.read(4096)
        self._stream = io.BufferedReader(_Rejoined(self.head, self._stream))

    @property
    def ending(self) -> str:
        """Of the file's name, before any that marks compression."""
        stem, ending = os.path.splitext(self.name.lower())
        return os.path.splitext(stem)[1] if ending in COMPRESSED_ENDINGS else ending

    def read(self, size: int) -> bytes:
        try:
            return self._stream.read(size)
        except Exception as error:
            if not self._compressed or isinstance(error, MemoryError):  # Each library has its own.
                raise
            raise InputError(f"is damaged or cut short ({error})", self.name) from None

    def fraction(self) -> float | None:
        return self._file.tell() / self._size if self._size else None

    def seekable(self) -> BinaryIO:
        """The whole content, by way of a temporary file if need be."""
        if self._size and not self._compressed:
            self._file.seek(0)
            return self._file
        copy = self._stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        copy.writelines(iter(lambda: self.read(_BLOCK), b""))
        copy.seek(0)
        return copy

    def text(self) -> Iterator[str]:
        """Blocks of text, with every line ending made `\\n`."""
        newlines = io.IncrementalNewlineDecoder(None, translate=True)
        for block in self._decoded():
            if "\0" in block:
                raise InputError("is not a text file, or in any format that can be read", self.name)
            if not block.isascii() or "\x1a" in block:
                block = INVISIBLE.sub("", block).replace("\xa0", " ")
            yield newlines.decode(block) if "\r" in block or newlines.getstate()[1] else block
        yield newlines.decode("", final=True)

    def _decoded(self) -> Iterator[str]:
        encoding = detect_encoding(self.head)
        decoder = codecs.getincrementaldecoder(encoding)()
        for data in chain(iter(lambda: self.read(_BLOCK), b""), [b""]):
            pending = decoder.getstate()[0]
            try:
                yield decoder.decode(data, final=not data)
            except UnicodeDecodeError:
                if encoding != "utf-8":
                    message = f"is not valid {encoding}; it may be cut short"
                    raise InputError(message, self.name) from None
                note = f"{self.name} is not UTF-8, so accents are read as in Windows-1252"
                warnings.warn(note, InputWarning, stacklevel=2)
                decoder = codecs.getincrementaldecoder("cp1252")("replace")
                yield decoder.decode(pending + data)


@contextmanager
def open_source(path: PathLike) -> Iterator[Source]:
    with ExitStack() as stack:
        yield Source(path, stack)


def lines_of(blocks: Iterable[str], source: str) -> Iterator[str]:
    """Each line with its ending."""
    rest, count = "", 0
    for block in blocks:
        lines = io.StringIO(rest + block).readlines() if "\n" in block else [rest + block]
        rest = "" if lines[-1].endswith("\n") else lines.pop()
        count += len(lines)
        yield from lines
        if len(rest) > MAX_LINE:
            raise LimitError(f"is past the limit of {MAX_LINE:,} characters", source, count + 1)
    if rest:
        yield rest


def look_ahead(blocks: Iterator[str]) -> tuple[str, Iterator[str]]:
    """The first block or so of some text, and all of the text again."""
    head = ""
    while len(head) < _BLOCK and (block := next(blocks, None)) is not None:
        head += block
    return head, chain([head], blocks)
