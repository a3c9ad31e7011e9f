"""Reading distance vectors a batch at a time, from any format that `embed` writes."""

from __future__ import annotations

import os
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, islice
from typing import IO, Protocol

import numpy as np

from multilat._extras import require
from multilat.alphabet import Alphabet, excerpt
from multilat.errors import InputError, InputWarning, MultilatError
from multilat.files.source import COMPRESSED_ENDINGS, Source, look_ahead
from multilat.files.tables.splitting import (
    SAMPLE,
    Row,
    is_number,
    is_workbook,
    text_rows,
    width,
    workbook_rows,
)
from multilat.files.vectors import naming
from multilat.landmarks import Landmarks
from multilat.storage.text import MAX_SMALL_FILE

Vectors = tuple[np.ndarray, Sequence[int] | None]
"""Rows of numbers, and their lines if the file has lines."""


Hint = Landmarks | Alphabet | None
"""What is known of the landmarks, with which a header's names can be read as words."""


class Reader(Protocol):
    def recorded(self, hint: Hint) -> Landmarks | None:
        """The landmarks that the file itself names."""

    def batches(self, landmarks: Landmarks, size: int) -> Iterator[Vectors]: ...


def open_embedding(source: Source) -> Reader:
    with _readable(source.name):
        if source.head.startswith(b"\x93NUMPY"):
            return _Npy(source, source.name)
        if source.head.startswith(b"PAR1"):
            return _Parquet(source)
        if is_workbook(source) and b".npy" in source.head[:300]:
            return _Npz(source)
    return _Table(source)


def recorded_landmarks(reader: Reader, path: str, hint: Hint) -> Landmarks | None:
    """Those in the file, or else beside it."""
    stem, ending = os.path.splitext(path)
    names = [path, stem] if ending in COMPRESSED_ENDINGS else [path]
    beside = [name for name in map(naming.sidecar, names) if os.path.isfile(name)]
    stated = Landmarks.load(beside[0]) if beside else None
    inside = reader.recorded(stated or hint)
    return stated if inside is None else inside


@contextmanager
def _readable(name: str) -> Iterator[None]:
    try:
        yield
    except (MultilatError, MemoryError):
        raise
    except Exception as error:  # The libraries raise all kinds for a damaged file.
        raise InputError(f"is damaged or cut short ({error})", name) from None


def _stated(about: dict[str, str], name: str) -> Landmarks | None:
    version = about.get(naming.VERSION_KEY, str(naming.VERSION))
    if version != str(naming.VERSION):
        raise InputError(f"is in embedding version {version}; upgrade multilat", name)
    text = about.get(naming.LANDMARKS_KEY)
    return None if text is None else Landmarks._parsed(text.split("\n"), name)


def _require_width(count: int, landmarks: Landmarks, name: str, line: int | None = None) -> None:
    if count != len(landmarks):
        raise InputError(f"there are {count} distances, for {len(landmarks)} landmarks", name, line)


class _Npy:
    def __init__(self, stream: Source | IO[bytes], name: str) -> None:
        self._stream, self._name = stream, name
        old = np.lib.format.read_magic(stream) == (1, 0)  # type: ignore[arg-type]
        read = np.lib.format.read_array_header_1_0 if old else np.lib.format.read_array_header_2_0
        self.shape, self._by_column, self.dtype = read(stream)  # type: ignore[arg-type]

    def recorded(self, hint: Hint) -> Landmarks | None:
        return None

    def take(self, count: int) -> np.ndarray:
        data = self._stream.read(count * self.dtype.itemsize)
        if len(data) < count * self.dtype.itemsize:
            raise InputError("is cut short", self._name)
        return np.frombuffer(data, self.dtype)

    def batches(self, landmarks: Landmarks, size: int) -> Iterator[Vectors]:
        if len(self.shape) != 2 or self.dtype.kind not in "iuf" or min(self.shape) < 0:
            raise InputError("does not hold a two-dimensional array of numbers", self._name)
        count, n = self.shape
        _require_width(n, landmarks, self._name)
        with _readable(self._name):
            if self._by_column:  # No row is whole before the end, so this is held in memory.
                parts = [self.take(min(size, count * n - at)) for at in range(0, count * n, size)]
                whole = np.concatenate(parts).reshape(n, count).T
            for at in range(0, count, size):
                rows = min(size, count - at)
                yield (
                    whole[at : at + rows]
                    if self._by_column
                    else self.take(rows * n).reshape(-1, n),
                    None,
                )
            self._stream.read(1)  # A checksum is tested at the end.


class _Npz(_Npy):
    def __init__(self, source: Source) -> None:
        archive = zipfile.ZipFile(source.seekable())
        names = archive.namelist()
        if "vectors.npy" not in names and len(names) > 1:
            raise InputError("holds several arrays, and none is named vectors", source.name)
        self._about = {}
        for key in (naming.VERSION_KEY, naming.LANDMARKS_KEY):
            if f"{key}.npy" in names:
                text = _Npy(archive.open(f"{key}.npy"), source.name)
                if text.dtype.kind != "U" or text.dtype.itemsize > 4 * MAX_SMALL_FILE:
                    raise InputError(f"its {key} is not text", source.name)
                self._about[key] = str(text.take(1)[0])
        super().__init__(archive.open("vectors.npy" if len(names) > 1 else names[0]), source.name)

    def recorded(self, hint: Hint) -> Landmarks | None:
        return _stated(self._about, self._name)


class _Parquet:
    def __init__(self, source: Source) -> None:
        self._name = source.name
        self._file = require("pyarrow.parquet", "files").ParquetFile(source.seekable())
        self._names = [
            x for x in self._file.schema_arrow.names if not x.startswith("__index_level")
        ]

    def recorded(self, hint: Hint) -> Landmarks | None:
        about = (self._file.schema_arrow.metadata or {}).items()
        texts = {key.decode(errors="replace"): x.decode(errors="replace") for key, x in about}
        return _stated(texts, self._name) or _from_header(self._names, hint)

    def batches(self, landmarks: Landmarks, size: int) -> Iterator[Vectors]:
        names = [self._names[at] for at in _places(self._names, landmarks, self._name, None)]
        with _readable(self._name):
            for batch in self._file.iter_batches(size, columns=names):
                columns = [batch[name].to_numpy(zero_copy_only=False) for name in names]
                yield np.stack(columns, axis=1).astype(np.float64), None


def _after_word(names: list[str]) -> list[str] | None:
    folded = [name.lower() for name in names]
    return names[folded.index(naming.WORD) + 1 : width(names)] if naming.WORD in folded else None


def _from_header(names: list[str], hint: Hint) -> Landmarks | None:
    if isinstance(hint, Landmarks) and _named(names, hint):
        return hint
    if hint is None or not (words := _after_word(names)):
        return None
    symbols = hint.alphabet if isinstance(hint, Landmarks) else hint
    if "." not in symbols:
        words = [word.partition(".")[0] for word in words]
    try:
        return Landmarks(words if "'" in symbols else [x.removeprefix("'") for x in words], symbols)
    except InputError:
        return None


def _named(names: list[str], landmarks: Landmarks) -> list[int] | None:
    """The landmarks' columns, if the names are a header that has them all."""
    wanted = naming.feature_names(landmarks)
    if landmarks.k == 1 and wanted[0].isdigit() and _after_word(names) is None:
        return None  # Such names cannot be told from distances.
    places = {name: at for at, name in enumerate(names)}
    return [places[name] for name in wanted] if places.keys() >= set(wanted) else None


def _places(names: list[str], landmarks: Landmarks, source: str, line: int | None) -> list[int]:
    """The columns named after the landmarks, or else those after `word`, or else the last."""
    if places := _named(names, landmarks):
        return places
    if (words := _after_word(names)) is not None:
        _require_width(len(words), landmarks, source, line)
    _require_width(min(width(names), len(landmarks)), landmarks, source, line)
    return list(range(width(names) - len(landmarks), width(names)))


class _Table:
    def __init__(self, source: Source) -> None:
        self._name = source.name
        if is_workbook(source):
            rows = workbook_rows(source, None)
        else:
            head, blocks = look_ahead(source.text())
            rows = text_rows(
                head, blocks, source.name, lambda rows: sum(_numbers(c) for _, c in rows)
            )
        self._sample = list(islice(rows, SAMPLE))
        self._rest = rows

    def recorded(self, hint: Hint) -> Landmarks | None:
        found = (_from_header(cells, hint) for _, cells in self._sample[:20])
        return next((landmarks for landmarks in found if landmarks is not None), None)

    def batches(self, landmarks: Landmarks, size: int) -> Iterator[Vectors]:
        header, start = self._header(landmarks)
        rows = (row for row in chain(self._sample[start:], self._rest) if row[1] != header)
        places: list[int] = []
        while batch := list(islice(rows, min(size, 4096))):
            if not places:
                line, cells = batch[0]
                if not header:
                    _require_width(_numbers(cells), landmarks, self._name, line)
                places = _places(header or cells, landmarks, self._name, line)
                expected = width(header or cells)
            yield self._parse(batch, places, expected), [line for line, _ in batch]

    def _header(self, landmarks: Landmarks) -> tuple[list[str], int]:
        """The header if there is one, and the number of rows before the data."""
        n = len(landmarks)
        for number, (line, cells) in enumerate(self._sample[:20]):
            last = cells[: width(cells)][-n:]
            counted = n > landmarks.k + 1 and last == [str(column) for column in range(n)]
            named = len(last) == n and all(cell and not is_number(cell) for cell in last)
            if counted or named or _after_word(cells) or _named(cells, landmarks):
                return cells, number + 1
            if 2 * sum(map(is_number, last)) > len(last):
                return [], number
            note = (
                f"{self._name}, line {line}: skipped {excerpt(' '.join(cells).strip())} as a title"
            )
            if not cells[0].startswith("#"):
                warnings.warn(note, InputWarning, stacklevel=2)
        raise InputError("there are no distance vectors", self._name)

    def _parse(self, batch: list[Row], places: list[int], expected: int) -> np.ndarray:
        values = []
        for line, cells in batch:
            if len(cells) < expected or any(cells[expected:]):
                raise InputError(
                    f"the row has {width(cells)} cells, not {expected}", self._name, line
                )
            try:
                values.append([float(cells[at].replace(",", ".")) for at in places])
            except ValueError:
                odd = next((cells[at] for at in places if not is_number(cells[at])), "")
                raise InputError(f"{excerpt(odd)} is not a distance", self._name, line) from None
        return np.array(values)


def _numbers(cells: list[str]) -> int:
    """How many numbers a row ends with."""
    filled = cells[: width(cells)]
    return next((count for count, x in enumerate(filled[::-1]) if not is_number(x)), len(filled))
