"""The rows of a delimited text file or a workbook, a few at a time."""

from __future__ import annotations

import csv
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

from multilat._extras import require
from multilat.errors import InputError, InputWarning, LimitError, MultilatError
from multilat.files.source import MAX_LINE, Source, lines_of

Row = tuple[int, list[str]]
"""A line number and the cells there, stripped. Blank rows are left out."""

MAX_WORKBOOK = 2**31
SAMPLE = 200
_SEPARATORS = ("\t", ",", ";", "|", " ", None)


def is_workbook(source: Source) -> bool:
    if source.head.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("is an old or encrypted workbook; save it as .xlsx or .csv", source.name)
    return source.head.startswith(b"PK\x03\x04")


def text_rows(
    head: str, blocks: Iterable[str], source: str, score: Callable[[list[Row]], Any]
) -> Iterator[Row]:
    """Split at the separator that gives the first rows the best score, or at none."""

    def sample(separator: str | None) -> list[Row]:
        rows: list[Row] = []
        with suppress(InputError):  # The head may end inside quotes.
            rows.extend(islice(_split(lines_of([head], source), separator, source), SAMPLE))
        return rows

    present = [each for each in _SEPARATORS if each is None or each in head]
    separator = max(present, key=lambda each: score(sample(each)))
    return _split(lines_of(blocks, source), separator, source)


def _split(lines: Iterable[str], separator: str | None, source: str) -> Iterator[Row]:
    csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE))
    if separator == " ":
        lines = (line.strip() for line in lines)
    latest = ""

    def watched() -> Iterator[str]:
        nonlocal latest
        for latest in lines:  # noqa: UP028
            yield latest

    reader = csv.reader(watched(), delimiter=separator or "\x1f", skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if reader.line_num > line:
                _check_quotes(cells, separator, source, line)
            stripped = [cell.strip() for cell in cells]
            # In a table of one column, "" is a missing value and no blank row.
            if any(stripped) or (len(cells) == 1 and '"' in latest):
                yield line, stripped
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"cannot be read as a table: {error}", source, line) from None


def _check_quotes(cells: list[str], separator: str | None, source: str, line: int) -> None:
    """A stray quote swallows the rows after it. Those look like rows, as a long note does not."""
    for cell in cells:
        inner = [text for text in cell.split("\n")[1:] if text.strip()]
        if inner and all(text.count(separator or "\x1f") >= len(cells) - 1 for text in inner):
            raise InputError("a quote opens here, and seems to swallow the next row", source, line)


def workbook_rows(source: Source, sheet: str | None) -> Iterator[Row]:
    openpyxl, stream = require("openpyxl", "files"), source.seekable()
    try:
        size = sum(member.file_size for member in zipfile.ZipFile(stream).infolist())
        if size > MAX_WORKBOOK:
            message = f"unpacks to {size >> 20:,} MB, past the limit of {MAX_WORKBOOK >> 20:,} MB"
            raise LimitError(f"{message}; save it as CSV", source.name)
        book = openpyxl.load_workbook(stream, read_only=True, data_only=True)
        names = [each.title for each in book.worksheets]
        if sheet is not None and sheet not in names:
            raise InputError(f"has no sheet {sheet!r}; it has {', '.join(names)}", source.name)
        filled = [name for name in names if sheet in (None, name) and any(_cells(book[name]))]
        if len(filled) > 1:
            note = f"{source.name}: reading only the sheet {filled[0]!r}; --sheet picks another"
            warnings.warn(note, InputWarning, stacklevel=2)
        for name in filled[:1]:
            yield from _cells(book[name])
    except (MultilatError, MemoryError):
        raise
    except Exception as error:  # A damaged workbook raises all kinds.
        raise InputError(f"cannot be read as an xlsx workbook: {error}", source.name) from None


def _cells(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # Some programs write them wrongly, which would hide rows.
    for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
        cells = ["" if value is None else str(value).strip() for value in values]
        if any(cells):
            yield number, cells


def width(cells: list[str]) -> int:
    """The cells up to the last that holds anything."""
    return max((number for number, cell in enumerate(cells, 1) if cell), default=0)


def is_number(cell: str) -> bool:
    return cell.lstrip("+-").replace(",", "", 1).replace(".", "", 1).replace("e-", "", 1).isdigit()
