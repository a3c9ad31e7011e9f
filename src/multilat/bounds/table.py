"""Bounds for several k and a as a table: k down the side, and a along the top."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from multilat.bounds.result import Dimension
from multilat.errors import InputError

FORMATS = ("text", "csv", "markdown", "latex")
_LEGEND = "* marks a published claim that multilat has not checked."


def check_format(format: str) -> None:
    if format not in FORMATS:
        raise InputError(f"unknown format {format!r}; choose from {', '.join(FORMATS)}")


def format_table(results: Sequence[Dimension], format: str) -> str:
    """CSV has a row for each graph, since a spreadsheet would read a range as a date."""
    check_format(format)
    if format == "csv":
        lines = ["k,a,lower,upper,lower_kind,upper_kind"]
        lines += [f"{x.k},{x.a},{x.lower},{x.upper},{x.below.kind},{x.above.kind}" for x in results]
        return "\n".join([*lines, ""])
    cells = {(x.k, x.a): _cell(x, "--" if format == "latex" else "–") for x in results}
    lengths, sizes = (list(dict.fromkeys(side)) for side in zip(*cells, strict=True))
    rows = [["k", *(f"a = {a}" for a in sizes)]]
    rows += [[str(k), *(cells[k, a] for a in sizes)] for k in lengths]
    if format == "latex":
        head, *body = (" & ".join(row) + r" \\" for row in [[f"${x}$" for x in rows[0]], *rows[1:]])
        lines = [rf"\begin{{tabular}}{{r|{'c' * len(sizes)}}}", head, r"\hline", *body]
        lines.append(r"\end{tabular}")
    elif format == "markdown":
        lines = [markdown_table(rows[0], rows[1:]).replace("*", r"\*")]
    else:
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ["  ".join(map(str.rjust, row, widths)) for row in rows]
    if any("*" in cell for cell in cells.values()):
        lines += ["", "\\" * (format == "markdown") + _LEGEND]
    return "\n".join([*lines, ""])


def markdown_table(
    header: Sequence[object], rows: Iterable[Sequence[object]], rule: str = "--:"
) -> str:
    lines = [header, [rule] * len(header), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def _cell(result: Dimension, dash: str) -> str:
    below, above = result.below, result.above
    if result.value:
        return f"{result.value}{'' if below.proved and above.proved else '*'}"
    return dash.join(f"{bound.value}{'' if bound.proved else '*'}" for bound in (below, above))
