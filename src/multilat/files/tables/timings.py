"""A table of run times, with the columns `method`, `k`, `a` and `mean`."""

from __future__ import annotations

import math

from multilat.errors import InputError
from multilat.files.source import look_ahead, open_source
from multilat.files.tables.splitting import text_rows, width
from multilat.storage.text import PathLike

_NAMES = ("method", "k", "a", "mean")


def read_timings(path: PathLike) -> dict[str, list[tuple[float, float]]]:
    """Each method's numbers of words and seconds."""
    times: dict[str, list[tuple[float, float]]] = {}
    with open_source(path) as source:
        head, blocks = look_ahead(source.text())
        rows = text_rows(
            head, blocks, source.name, lambda rows: sum(width(c) >= 4 for _, c in rows)
        )
        headers = ([cell.lower() for cell in cells] for _, cells in rows)
        header = next((names for names in headers if set(_NAMES) <= set(names)), None)
        if header is None:
            raise InputError(f"has no header with the columns {', '.join(_NAMES)}", source.name)
        for line, cells in rows:
            try:
                method, k, a, mean = (cells[header.index(name)] for name in _NAMES)
                point = math.pow(float(a), float(k)), float(mean.replace(",", "."))
            except (IndexError, ValueError, OverflowError):
                raise InputError("k, a and mean must be numbers", source.name, line) from None
            times.setdefault(method, []).append(point)
    if not times:
        raise InputError("has no rows", source.name)
    return times
