"""Reading the lengths and alphabets of a table."""

import re

from multilat.alphabet import Alphabet, excerpt
from multilat.errors import InputError, LimitError

_MOST_VALUES = 1024
_RANGE = re.compile(r"\s*(\d{1,9})\s*(?:(?:-|\.\.|:)\s*(\d{1,9})\s*)?")


def numbers(text: str) -> list[int]:
    """The numbers in text such as `1-5,8`."""
    values: list[int] = []
    for part in text.split(","):
        match = _RANGE.fullmatch(part)
        span = range(int(match[1]), int(match[2] or match[1]) + 1) if match else range(0)
        if not span:
            raise InputError(f"{excerpt(part)} is not a number, or a range such as 1-10")
        if len(values) + len(span) > _MOST_VALUES:
            raise LimitError(f"a table has at most {_MOST_VALUES:,} rows or columns")
        values += span
    return list(dict.fromkeys(values))


def alphabet_sizes(text: str) -> list[int]:
    """The sizes in text such as `2-5,protein`."""
    sizes: list[int] = []
    for part in text.split(","):
        specs = numbers(part) if _RANGE.fullmatch(part) else [part]
        sizes += [len(Alphabet(str(spec))) for spec in specs]
    return list(dict.fromkeys(sizes))
