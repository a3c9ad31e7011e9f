"""Words as Python users hold them: lists, NumPy arrays, pandas and Arrow columns, Biopython."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from multilat.alphabet import Alphabet
from multilat.embedding import batches
from multilat.embedding.batches import Words
from multilat.errors import InputError

Column = list[Any] | np.ndarray
"""A list of words, an array of strings, or a two-dimensional array of symbol numbers."""


def as_column(data: Any, alphabet: Alphabet) -> Column:
    """One word or sequence stands for a list of one. A table has one column, or one a position."""
    if isinstance(data, str | bytes) or _is_biopython(data):
        return [data]
    if hasattr(data, "columns") and hasattr(data, "__array__"):
        data = np.asarray(data)
    elif isinstance(data, set | frozenset | Mapping) or not isinstance(data, Iterable):
        raise InputError(f"words must come in a list or a column, not a {type(data).__name__}")
    elif hasattr(data, "to_pylist"):
        data = data.to_pylist()
    elif not isinstance(data, np.ndarray):
        data = data.tolist() if hasattr(data, "tolist") else data
    if not isinstance(data, np.ndarray):
        data = listed = data if isinstance(data, list) else list(data)
        if not listed or not isinstance(listed[0], list | tuple | np.ndarray):
            return listed
        if (
            len({len(row) if isinstance(row, list | tuple | np.ndarray) else -1 for row in data})
            > 1
        ):
            raise InputError("the rows are not all of one length")
        data = np.array(data, dtype=object)
    return _from_array(data, alphabet)


def _from_array(array: np.ndarray, alphabet: Alphabet) -> Column:
    if isinstance(array, np.ma.MaskedArray):
        array = np.where(np.ma.getmaskarray(array), None, array.astype(object))  # type: ignore[call-overload]
    if array.ndim > 2:
        raise InputError(f"words come in one or two dimensions, not {array.ndim}")
    if (
        array.ndim == 2
        and array.dtype == object
        and all(isinstance(x, int | np.integer) for x in array.flat)
    ):
        array = array.astype(np.int64)
    if array.ndim == 2 and array.dtype.kind in "iubf":
        digits = all(symbol.isdecimal() for symbol in alphabet.symbols)
        if digits and [int(symbol) for symbol in alphabet.symbols] != list(range(len(alphabet))):
            raise InputError(
                f"numbers could be symbols of {alphabet} or their places in it; pass strings"
            )
        return array
    if array.ndim == 2 and array.shape[1] != 1:
        return [_joined(row, number, alphabet) for number, row in enumerate(array.tolist(), 1)]
    array = array.reshape(-1)
    return array if array.dtype.kind in "SU" else list(array.tolist())


def _joined(row: list[Any], number: int, alphabet: Alphabet) -> str | None:
    cells = [text_of(cell, number) for cell in row]
    if not all(cell and cell.strip() for cell in cells):
        return None
    symbols = [str(cell).strip() for cell in cells]
    if any(len(symbol.split() if alphabet.spaced else symbol) != 1 for symbol in symbols):
        raise InputError(f"word {number}: several columns must hold one symbol each")
    return (" " if alphabet.spaced else "").join(symbols)


def _is_biopython(value: Any) -> bool:
    return any(kind.__module__.startswith("Bio.Seq") for kind in type(value).__mro__) and hasattr(
        value, "reverse_complement"
    )


def text_of(value: Any, number: int) -> str | None:
    """None for a missing value. The text `NAN` or `NA` is not missing: those are peptides."""
    if isinstance(value, str):
        return value
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    if _is_biopython(value):
        return str(getattr(value, "seq", value))
    is_nan = isinstance(value, float | np.floating) and value != value
    if value is None or is_nan or type(value).__name__ in ("NAType", "NaTType"):
        return None
    raise InputError(f"word {number}: a word must be text, not {type(value).__name__}")


def texts_of(part: Column, first: int, alphabet: Alphabet) -> list[str | None]:
    """`first` is the index of the part's first word."""
    if isinstance(part, np.ndarray) and part.ndim == 2:
        names = dict(enumerate(alphabet.symbols))
        gap = " " if alphabet.spaced else ""
        return [gap.join(names.get(code, "#") for code in row) for row in part.tolist()]
    values = part.tolist() if isinstance(part, np.ndarray) else part
    return [text_of(value, number) for number, value in enumerate(values, first + 1)]


def read_words(
    column: Column, span: range, k: int, alphabet: Alphabet, reject: Callable[[int, str], None]
) -> Words:
    """The good words at these indices. `reject` gets each other's index, and its fault."""
    first, part = span.start, slice(span.start, span.stop)
    if isinstance(column, list):
        clean = batches.clean_words(column, span, k, alphabet)
    elif column.ndim == 2:
        return _from_codes(column[part], first, k, len(alphabet), reject)
    else:
        clean = _from_strings(column[part], k, alphabet)
    if clean is not None:
        return clean
    texts = texts_of(column[part], first, alphabet)
    return batches.sorted_out(texts, k, alphabet, lambda at, fault: reject(first + at, fault))[0]


def _from_strings(part: np.ndarray, k: int, alphabet: Alphabet) -> Words | None:
    unit = np.dtype(np.uint8 if part.dtype.kind == "S" else np.uint32)
    if not batches.takes_bytes(alphabet) or part.itemsize != k * unit.itemsize:
        return None
    points = np.ascontiguousarray(part).view(unit)
    if unit.itemsize > 1 and points.max() > 127:
        return None
    symbols = batches.from_bytes(points.astype(np.uint8, copy=False), alphabet)
    return batches.end_to_end(symbols, k) if symbols.max() < len(alphabet) else None


def _from_codes(
    part: np.ndarray, first: int, k: int, a: int, reject: Callable[[int, str], None]
) -> Words:
    if part.shape[1] != k:
        raise InputError(f"the codes have {part.shape[1]} columns, and the words have length {k}")
    if part.dtype.kind == "f" or part.min() < 0 or part.max() >= a:
        good = np.isin(part, np.arange(a))
        for row in np.flatnonzero(~good.all(axis=1)).tolist():
            code = part[row, good[row].argmin()]
            reject(first + row, f"the code {code} is not a symbol's number, from 0 to {a - 1}")
        part = part[good.all(axis=1)]
    return batches.end_to_end(part.astype(np.min_scalar_type(a)).ravel(), k)
