"""What a spreadsheet makes of a cell's text, and what it leaves in one."""

import re

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?|[+-]")
_ERROR_VALUE = re.compile(r"#(N/A|NV\b|NAME\?|DIV/0!|[A-Z]+!)")
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def is_comment(text: str) -> bool:
    """Whether some text begins with #, and is not a formula's error value, such as #N/A."""
    return text.startswith("#") and not _ERROR_VALUE.match(text)


def as_text(cell: str) -> str:
    """Put an apostrophe before what a spreadsheet would run as a formula. Numbers stay numbers."""
    risky = cell.lstrip(" ").startswith(_FORMULA_STARTS) and not _NUMBER.fullmatch(cell.strip())
    return f"'{cell}" if risky else cell


def quoted(cell: str, separator: str) -> str:
    """The cell as it stands in a CSV or TSV file."""
    cell = as_text(cell)
    if separator in cell or '"' in cell or "\n" in cell or "\r" in cell:
        return '"' + cell.replace('"', '""') + '"'
    return cell
