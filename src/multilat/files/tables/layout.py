"""Working out which column of a table holds the words, and which rows are titles or a header.

A row is set aside only if it is clearly no attempt at a word. Anything doubtful counts as data, and
so ends in an error that names its line, never in a dropped row.
"""

from __future__ import annotations

import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain, islice

from multilat.alphabet import Alphabet, excerpt
from multilat.errors import InputError, InputWarning
from multilat.files.tables.splitting import SAMPLE, Row, is_number, width
from multilat.storage.cells import is_comment
from multilat.storage.pasted import COLUMN_NAMES

_TITLE_ROWS = 20
_MISSING = ("", "na", "n/a", "nan", "null", "none", "?", "-", ".")


@dataclass(frozen=True)
class Shape:
    """What the cells should hold: words of length k, or with `windows` longer sequences."""

    alphabet: Alphabet
    k: int
    windows: bool

    def measure(self, cell: str) -> tuple[bool, int, int]:
        """Whether the length is right, the foreign symbols, and the length."""
        symbols = cell.split() if self.alphabet.spaced else cell[:10_000]
        foreign = sum(map(symbols.count, (x for x in set(symbols) if x not in self.alphabet)))
        length = len(symbols if self.alphabet.spaced else cell)
        return length == self.k or (self.windows and length > self.k), foreign, length

    def fits(self, cell: str) -> bool:
        right, foreign, _ = self.measure(cell)
        return right and not foreign

    def nearly_fits(self, cell: str) -> bool:
        """As a word under another k or alphabet might."""
        right, foreign, length = self.measure(cell)
        return (right and cell.isalpha()) or (length > 1 and 4 * foreign <= length)

    def score(self, rows: list[Row]) -> tuple[int, int]:
        """How well the best column fits."""
        return max(_counts(rows, self.fits).values(), default=0), max(
            _counts(rows, self.nearly_fits).values(), default=0
        )


def _counts(rows: list[Row], test: Callable[[str], bool]) -> Counter[int]:
    return Counter(at for _, cells in rows for at, cell in enumerate(cells) if test(cell))


@dataclass
class Table:
    source: str
    names: list[str]
    """From the header. Without one they are column1, column2 and so on."""
    column: int
    rows: Iterator[Row]
    """The data. Each row has a cell for every name."""

    def find(self, wanted: str) -> int:
        return _find(wanted, self.names, self.source)


def read_table(
    rows: Iterator[Row], source: str, shape: Shape, column: str | None, header: bool | None
) -> Table:
    sample = list(islice(rows, SAMPLE))
    if not sample:
        raise InputError("there are no words", source)
    start = _named_row(sample, column) if header is not False else None
    if start is None:
        at = _numbered(column, sample, source) if column else _guess_column(sample, shape, source)
        start, has_header = _first_row(sample, at, shape, header, source)
    else:
        at, has_header = _find(str(column), _names(sample[start][1]), source), True
    for line, cells in sample[:start]:
        if not is_comment(cells[0]):
            note = f"{source}, line {line}: skipped {excerpt(' '.join(cells).strip())} as a title"
            warnings.warn(note, InputWarning, stacklevel=2)
    top = sample[start][1] if has_header else []
    data = sample[start + has_header :]
    count = max(
        width(top), at + 1, *(width(cells) for _, cells in data if not is_comment(cells[0]))
    )
    given = _names(top) + [""] * count
    names = [name or f"column{number}" for number, name in enumerate(given[:count], 1)]
    return Table(source, names, at, _data(chain(data, rows), top, count, at, shape))


def _data(
    rows: Iterator[Row], header: list[str], count: int, at: int, shape: Shape
) -> Iterator[Row]:
    for line, cells in rows:
        if is_comment(cells[0]) and (at == 0 or width(cells) <= at):
            continue
        if cells == header and (count > 1 or not shape.fits(cells[at])):
            continue  # The header again, where two tables were joined.
        yield line, cells if len(cells) >= count else cells + [""] * (count - len(cells))


def _names(cells: list[str]) -> list[str]:
    return [cell.lstrip("# ") for cell in cells[:1]] + cells[1:]


def _find(wanted: str, names: list[str], source: str) -> int:
    for fold in (str.strip, lambda name: name.strip().casefold()):
        places = [at for at, name in enumerate(names) if fold(name) == fold(wanted)]
        if len(places) > 1:
            raise InputError(f"several columns are named {excerpt(wanted)}; give a number", source)
        if places:
            return places[0]
    if wanted.isdecimal() and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    raise _no_column(wanted, names, source)


def _no_column(wanted: str, names: list[str], source: str) -> InputError:
    listed = ", ".join(f"{number}: {excerpt(name)}" for number, name in enumerate(names[:20], 1))
    return InputError(f"there is no column {excerpt(wanted)}; the columns are {listed}", source)


def _named_row(sample: list[Row], column: str | None) -> int | None:
    """The header, if the column was given by a name that one of the first rows has."""
    if column is None or column.isdecimal():
        return None
    for number, (_, cells) in enumerate(sample[:_TITLE_ROWS]):
        if column.strip().casefold() in map(str.casefold, _names(cells)):
            return number
    return None


def _numbered(column: str, sample: list[Row], source: str) -> int:
    widest = max((cells for _, cells in sample), key=width)
    if column.isdecimal() and 1 <= int(column) <= len(widest):
        return int(column) - 1
    raise _no_column(column, widest, source)


def _guess_column(sample: list[Row], shape: Shape, source: str) -> int:
    for test in (shape.fits, shape.nearly_fits, bool):
        counts = _counts([row for row in sample if not is_comment(row[1][0])] or sample, test)
        most = max(counts.values(), default=0)
        # One odd cell, such as a name in the header, does not make a column a rival.
        likely = sorted(at for at, count in counts.items() if 2 * count > most)
        if len(likely) == 1:
            return likely[0]
        if likely:
            listed = " and ".join(str(at + 1) for at in likely[:10])
            doubt = f"columns {listed} could each hold the words"
            if test is bool:
                doubt = f"no column holds words of length {shape.k} over {shape.alphabet}"
            raise InputError(f"{doubt}; choose one with --column", source)
    raise InputError("there are no words", source)


def _first_row(
    sample: list[Row], at: int, shape: Shape, header: bool | None, source: str
) -> tuple[int, bool]:
    """Where the table begins, and whether that row is a header."""
    usual = Counter(width(cells) for _, cells in sample[::-1]).most_common(1)[0][0]
    start = 0
    while start + 1 < len(sample) and _is_title(sample, start, usual, at, shape):
        start += 1
    return start, _is_header(sample[start:], at, shape, source) if header is None else header


def _is_title(sample: list[Row], number: int, usual: int, at: int, shape: Shape) -> bool:
    cells, following = sample[number][1], sample[number + 1][1]
    if is_comment(cells[0]):
        return usual == 1 or width(cells) != usual or is_comment(following[0])
    text = _cell(cells, at)
    if number >= _TITLE_ROWS or (text and _is_attempt(text, shape)):
        return False
    # Above a header, anything else is a title.
    above_header = _cell(following, at) and not _is_attempt(_cell(following, at), shape)
    if (
        above_header
        and not _is_name(text)
        and (width(cells) < usual or " " in " ".join(cells).strip())
    ):
        return True
    return (
        usual > 1
        and width(cells) == 1
        and (" " in cells[0] or "=" in cells[0] or at == 0 or _is_name(_cell(following, at)))
    )


def _is_header(rows: list[Row], at: int, shape: Shape, source: str) -> bool:
    line, cells = rows[0]
    below, text = [row for _, row in rows[1:]], _cell(cells, at)
    named = _is_name(text.lstrip("# "))
    over_numbers = any(_tops_numbers(cells, below, i) for i in range(len(cells)) if i != at)
    spoilt = over_numbers and not named and text.isupper() and shape.measure(text)[:2] == (True, 1)
    if not shape.fits(text) and not spoilt:
        if named or over_numbers or not text or _is_attempt(text, shape):
            return named or over_numbers
        note = f"{source}, line {line}: took {excerpt(text)} for a header"
        warnings.warn(note, InputWarning, stacklevel=2)
        return True
    # Some names are words too, such as "peptides" and "tag".
    words = "".join(_cell(row, at) for row in below)
    if named + over_numbers + (words.isupper() and not text.isupper()) >= 2:
        return True
    if named or over_numbers:
        doubt = f"cannot tell whether {excerpt(text)} is a header or a word"
        raise InputError(f"{doubt}; pass --header or --no-header", source, line)
    return False


def _cell(cells: list[str], at: int) -> str:
    return cells[at] if at < len(cells) else ""


def _is_name(cell: str) -> bool:
    return cell.lower() in COLUMN_NAMES


def _is_attempt(cell: str, shape: Shape) -> bool:
    """Whether a cell is a word, or could be one that has gone wrong."""
    right, foreign, length = shape.measure(cell)
    if foreign == 0 and right:
        return True
    if _is_name(cell) or cell.startswith("#"):
        return not _is_name(cell) and not is_comment(cell)
    if foreign <= right or set(cell.lower()) <= set("acgtunx-*.") or cell.lower() in _MISSING:
        return True
    prose = cell.istitle() or "_" in cell or (" " in cell and not shape.alphabet.spaced)
    return not prose and ((right and not cell.islower()) or 3 * foreign <= length)


def _tops_numbers(cells: list[str], below: list[list[str]], at: int) -> bool:
    """Whether a cell is a name above a column of numbers."""
    values = [row[at] for row in below if len(row) > at and row[at].lower() not in _MISSING]
    is_name = cells[at].lower() not in _MISSING and not is_number(cells[at])
    return is_name and bool(values) and all(map(is_number, values))
