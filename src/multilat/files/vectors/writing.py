"""Writing an embedding a batch at a time, as TSV, CSV, npy, npz or Parquet."""

from __future__ import annotations

import json
import os
import shutil
import struct
import sys
import tempfile
import zipfile
from collections.abc import Callable, Iterable
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from functools import partial
from typing import IO, Any

import numpy as np

from multilat._extras import require
from multilat.errors import InputError
from multilat.files.source import COMPRESSED_ENDINGS
from multilat.files.vectors import naming
from multilat.landmarks import Landmarks
from multilat.storage.atomic import replacing
from multilat.storage.cells import quoted
from multilat.storage.text import PathLike

Column = list[str] | np.ndarray
"""Text, or whole numbers."""


@dataclass
class Batch:
    vectors: np.ndarray
    columns: Callable[[], list[Column]]
    """Those before the vectors, ending with the words. Not every format asks for them."""


@dataclass
class _Job:
    landmarks: Landmarks
    names: list[str]
    batches: Iterable[Batch]


def output_format(path: PathLike | None) -> str:
    ending = os.path.splitext(os.fspath(path or ""))[1].lower()
    if ending in (".xlsx", ".xls", ".h5", ".json", ".pkl", ".zip", *COMPRESSED_ENDINGS):
        message = f"cannot be written as {ending}; choose from .tsv, .csv, .npy, .npz and .parquet"
        raise InputError(message, os.fspath(path or ""))
    return ending[1:] if ending[1:] in _WRITERS else "tsv"


def write_embedding(
    path: PathLike | None, landmarks: Landmarks, names: list[str], batches: Iterable[Batch]
) -> None:
    """`names` are those of the columns before the words. None is standard output."""
    format = output_format(path)
    taken = [naming.WORD, "vectors", naming.VERSION_KEY, naming.LANDMARKS_KEY]
    names = naming.unique(names, taken + naming.feature_names(landmarks))
    job = _Job(landmarks, [*names, naming.WORD], batches)
    if path is None:
        return _WRITERS[format](sys.stdout.buffer, job)
    with ExitStack() as stack:
        beside = naming.sidecar(path)
        ordinary = os.path.isfile(path) or not os.path.exists(path)
        if needs_sidecar := ordinary and format in ("tsv", "csv", "npy"):
            record = landmarks._text().encode()
            stream = stack.enter_context(replacing(beside))
            stream.write(record)
            stream.flush()
        # No moment may leave the vectors beside landmarks that did not make them.
        forget = partial(_forget_other, beside, record) if needs_sidecar else None
        with replacing(path, forget) as stream:
            _WRITERS[format](stream, job)


def _forget_other(path: str, record: bytes) -> None:
    with suppress(FileNotFoundError):
        with open(path, "rb") as stream:
            same = stream.read(len(record) + 1) == record
        if not same:
            os.unlink(path)


def _text(stream: IO[bytes], job: _Job, separator: str) -> None:
    header = job.names + naming.feature_names(job.landmarks)
    pending = separator.join(quoted(name, separator) for name in header) + "\n"
    cells = np.array([f"{separator}{number}".encode() for number in range(job.landmarks.k + 1)])
    plain = all(symbol.isalnum() for symbol in job.landmarks.alphabet.symbols)
    for batch in job.batches:
        if not len(batch.vectors):
            continue
        table = np.full((len(batch.vectors), len(job.landmarks) + 1), b"\n", cells.dtype)
        table[:, :-1] = cells[batch.vectors]
        numbers = table.tobytes().translate(None, b"\0").decode().splitlines(keepends=True)
        *others, words = batch.columns()
        texts = [_quoted(column, separator) for column in others]
        texts.append(words if plain else _quoted(words, separator))
        starts = map(separator.join, zip(*texts, strict=True))
        stream.write((pending + "".join(map(str.__add__, starts, numbers))).encode())
        pending = ""


def _quoted(column: Column, separator: str) -> Iterable[str]:
    if isinstance(column, np.ndarray):
        return map(str, column.tolist())
    return map({cell: quoted(cell, separator) for cell in set(column)}.__getitem__, column)


def _npy_header(dtype: Any, shape: tuple[int, ...]) -> bytes:
    """Always 128 bytes, so that the count can be filled in afterwards."""
    text = repr({"descr": np.dtype(dtype).str, "fortran_order": False, "shape": shape})
    return b"\x93NUMPY\x01\x00" + struct.pack("<H", 118) + f"{text:117}\n".encode()


def _npy(stream: IO[bytes], job: _Job) -> None:
    if not stream.seekable():
        raise InputError("an npy file cannot go to a pipe")
    stream.write(bytes(128))  # Until the header is there, nothing takes this for a whole file.
    count = sent = 0
    for batch in job.batches:
        stream.write(batch.vectors.data)
        count += len(batch.vectors)
        if hasattr(os, "posix_fadvise") and (size := stream.tell() - sent) > 2**25:
            # This sets the disk going now, and not only at the final sync.
            os.posix_fadvise(stream.fileno(), sent, size, os.POSIX_FADV_DONTNEED)
            sent += size
    stream.seek(0)
    stream.write(_npy_header(np.min_scalar_type(job.landmarks.k), (count, len(job.landmarks))))


def _npz(stream: IO[bytes], job: _Job) -> None:
    """A zip file takes one array at a time, and strings of one width, so all are spooled first."""
    folder = os.path.dirname(os.path.abspath(stream.name)) if stream.seekable() else None
    with ExitStack() as stack:
        vectors, *spools = (
            stack.enter_context(tempfile.TemporaryFile(dir=folder))
            for _ in range(len(job.names) + 1)
        )
        count, types = 0, {}
        for batch in job.batches:
            vectors.write(batch.vectors.data)
            count += len(batch.vectors)
            for spool, column in zip(spools, batch.columns(), strict=True):
                if isinstance(column, np.ndarray):
                    types[spool], column = np.dtype("<i8"), column.tolist()
                else:
                    widest = np.dtype(f"<U{max(map(len, column), default=1) or 1}")
                    types[spool] = np.promote_types(types.get(spool, widest), widest)
                spool.write(json.dumps(column).encode() + b"\n")

        archive = stack.enter_context(zipfile.ZipFile(stream, "w"))

        def member(name: str) -> IO[bytes]:
            return archive.open(f"{name}.npy", "w", force_zip64=True)

        with member("vectors") as out:
            out.write(_npy_header(np.min_scalar_type(job.landmarks.k), (count, len(job.landmarks))))
            vectors.seek(0)
            shutil.copyfileobj(vectors, out)
        safe = ("".join(c if c.isalnum() or c in " ._-" else "_" for c in x) for x in job.names)
        for name, spool in zip(naming.unique(safe), spools, strict=True):
            with member(name) as out:
                out.write(_npy_header(types[spool], (count,)))
                spool.seek(0)
                for line in spool:
                    values, step = json.loads(line), 2**22 // types[spool].itemsize + 1
                    for at in range(0, len(values), step):
                        out.write(np.array(values[at : at + step], types[spool]).tobytes())
        for name, value in _about(job.landmarks).items():
            with member(name) as out:
                np.save(out, np.array(value))


def _parquet(stream: IO[bytes], job: _Job) -> None:
    arrow, parquet = require("pyarrow", "files"), require("pyarrow.parquet", "files")
    names = job.names + naming.feature_names(job.landmarks)
    with ExitStack() as stack:
        writer = None
        for batch in job.batches:
            if len(batch.vectors):
                columns = [*batch.columns(), *np.ascontiguousarray(batch.vectors.T)]
                table = arrow.table(columns, names, metadata=_about(job.landmarks))
                writer = writer or stack.enter_context(parquet.ParquetWriter(stream, table.schema))
                writer.write_table(table)


def _about(landmarks: Landmarks) -> dict[str, str]:
    return {
        naming.VERSION_KEY: str(naming.VERSION),
        naming.LANDMARKS_KEY: landmarks._text(),
    }


_WRITERS: dict[str, Callable[[IO[bytes], _Job], None]] = {
    "tsv": partial(_text, separator="\t"),
    "csv": partial(_text, separator=","),
    "npy": _npy,
    "npz": _npz,
    "parquet": _parquet,
}
