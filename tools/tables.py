"""Writes docs/tables.md and the README's picture from the package's data. --check only compares."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from pathlib import Path

from multilat import dimension
from multilat.algebra.lower_bounds import closed_form
from multilat.bounds.published import jiang_polyanskii, lindstrom, tillquist_lladser
from multilat.bounds.recorded import PUBLISHED_SIZES, PUBLISHED_VALUES, proofs
from multilat.bounds.table import format_table, markdown_table
from multilat.finding.recipes import known_size
from multilat.plots.figure import new_axes, save

DOCS = Path(__file__).parent.parent / "docs"


def size(k: int, a: int) -> int:
    return known_size(k, a)[0]


def layered(k: int, a: int) -> int:
    return lindstrom(k) if a == 2 else jiang_polyanskii(k, a)


def floor(k: int, a: int) -> int:
    return dimension(k, a).lower


def published(k: int, a: int) -> str:
    value = closed_form(k, a) or PUBLISHED_VALUES.get((k, a))
    bound = PUBLISHED_SIZES.get((k, a))
    return f"= {value[0]} ({value[1]})" if value else f"{bound[0]} ({bound[1]})" if bound else ""


def sections() -> Iterator[str]:
    yield "# Tables"
    yield (
        "`tools/tables.py` generates this page. Other published tables exist for small graphs, so "
        "a size here\nis not claimed to be the smallest known. The named constructions' sizes come "
        "from their formulas.\nThe lower bound is that of `dimension`. `find` gives edition 2."
    )
    for title, a, lengths in (
        ("Protein", 20, [*range(1, 16), 20, 30, 100, 300]),
        ("DNA and RNA", 4, [*range(1, 33), 60, 150, 1000, 5000]),
        ("Binary", 2, [*range(1, 31), 33, 40, 48, 64, 81, 418, 1000]),
    ):
        yield f"## {title}"
        columns = {
            "Lower bound": floor,
            "`find`": size,
            "Edition 1": lambda k, a: known_size(k, a, edition=1)[0],
            "Lindström" if a == 2 else "Jiang–Polyanskii": layered,
            "Tillquist–Lladser": tillquist_lladser,
            "Published": published,
        }
        rows = [(k, *(column(k, a) for column in columns.values())) for k in lengths]
        yield markdown_table(("k", *columns), rows)
    for title, sizes, doubly in (
        ("Bounds on β", range(2, 11), False),
        ("Bounds on ψ", range(2, 5), True),
    ):
        yield f"## {title}"
        yield (
            "For doubly resolving sets." if doubly else "The upper bounds are the sizes of `find`."
        )
        results = [dimension(k, a, doubly=doubly) for k in range(1, 16) for a in sizes]
        yield format_table(results, "markdown").strip()
    yield "## White pegs"
    yield "The guesses that static Mastermind needs, with k pegs and a colours."
    results = [dimension(k, a, white=True) for k in range(2, 6) for a in range(2, 9)]
    yield format_table(results, "markdown").strip()
    yield "## Proved dimensions"
    yield (
        "Nodes are those of ruling out one word less. Seconds are for the whole command, on one "
        "core, which\nthe runs of over a minute shared with other work. Longer words with the "
        "same value follow from the catalogue's sets."
    )
    rows = []
    for proof in sorted(proofs(), key=lambda proof: (proof.doubly, proof.a, proof.k)):
        exact = dimension(proof.k, proof.a, doubly=proof.doubly).upper == proof.lower
        claim = f"{'βψ'[proof.doubly]}({proof.k},{proof.a}) {'≥='[exact]} {proof.lower}"
        if proof.k > 3:
            rows.append((claim, f"`{proof.command}`", f"{proof.nodes:,}", f"{proof.seconds:g}"))
    yield markdown_table(("Result", "Command", "Nodes", "Seconds"), rows)


def draw() -> None:
    ax = new_axes(6.4, 4.2)
    lengths = sorted({round(1000 ** (step / 60)) for step in range(61)})
    for colour, (name, a) in enumerate((("protein", 20), ("DNA", 4), ("binary", 2))):
        for sizes, style in ((size, "-"), (layered, "--"), (floor, ":")):
            label = f"{name}: multilat" if sizes is size else None
            ax.loglog(lengths, [sizes(k, a) for k in lengths], f"C{colour}{style}", label=label)
    ax.plot([], [], "--", color="0.4", label="Jiang and Polyanskii; Lindström")
    ax.plot([], [], ":", color="0.4", label="lower bound")
    ax.plot(8, 77, "k*", label="the paper's 77 octapeptides")
    ax.set(xlabel="word length k", ylabel="landmarks")
    ax.legend(fontsize="small", loc="lower right")
    save(ax, DOCS / "pictures" / "sizes.png")


if __name__ == "__main__":
    text = "\n\n".join(sections()) + "\n"
    if "--check" not in sys.argv:
        (DOCS / "tables.md").write_text(text, encoding="utf-8")
        draw()
    if (DOCS / "tables.md").read_text(encoding="utf-8") != text:
        raise SystemExit("docs/tables.md is stale: run tools/tables.py")
    print("docs/tables.md is up to date")
