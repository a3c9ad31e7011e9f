"""Finding the columns that a user asks for."""

from __future__ import annotations

import re
from collections.abc import Iterable

from multilat.alphabet import excerpt
from multilat.errors import InputError


def find_column(wanted: str, names: list[str], source: str) -> int:
    """By its name, or else by its number from 1."""
    for fold in (str.strip, lambda name: name.strip().lstrip("# ").casefold()):
        places = [at for at, name in enumerate(names) if fold(name) == fold(wanted)]
        if len(places) > 1:
            raise InputError(f"several columns are named {excerpt(wanted)}; give a number", source)
        if places:
            return places[0]
    if wanted.strip().isdecimal() and 1 <= int(wanted[:20]) <= len(names):
        return int(wanted) - 1
    listed = ", ".join(f"{number}: {excerpt(name)}" for number, name in enumerate(names[:20], 1))
    raise InputError(f"there is no column {excerpt(wanted)}; the columns are {listed}", source)


def find_columns(wanted: str, names: list[str], source: str) -> list[int]:
    """From one name, or from names, numbers and ranges of numbers with commas between them."""
    found: list[int] = []
    for part in [wanted] if wanted in names else wanted.split(","):
        if part not in names and (ends := re.fullmatch(r"\s*([0-9]{1,9})-([0-9]{1,9})\s*", part)):
            low, high = (find_column(end, [""] * len(names), source) for end in ends.groups())
            found += range(low, high + 1) if low <= high else range(low, high - 1, -1)
        else:
            found.append(find_column(part, names, source))
    return found


def names_among(asked: Iterable[str]) -> frozenset[str]:
    """The names, in lower case, that some requests may hold. Numbers and ranges are none."""
    parts = {part.strip() for each in asked for part in (each, *each.split(","))}
    return frozenset(x.casefold() for x in parts if not re.fullmatch(r"[0-9, -]*", x))
