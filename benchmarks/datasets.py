"""The named and labelled sets that benchmarks and tests share."""

from __future__ import annotations

import csv
from pathlib import Path

from multilat import Landmarks

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared" / "data"
PAPER_SET = ROOT / "examples" / "octapeptides-77.txt"


class AbsentData(Exception):
    """Outside data is not at hand. A test that meets this is skipped."""


def shared(name: str) -> Path:
    if not (SHARED / name).exists():
        raise AbsentData(f"the outside data {name} is not in ../shared/data")
    return SHARED / name


def named_set(name: str) -> Landmarks:
    if name == "protein-8-77":
        return Landmarks.load(PAPER_SET)
    path = ROOT / "benchmarks" / "sets" / f"{name}.txt"
    return Landmarks.load(path if path.exists() else shared(f"sets/{name}.txt"), name.split("-")[0])


def labelled_sets() -> list[tuple[Landmarks, bool]]:
    """The sets of the paper's authors, with their verdicts."""
    with shared("sets/labelled-sets.tsv").open() as table:
        return [
            (Landmarks(row["set"].split(","), int(row["a"])), row["resolving"] == "True")
            for row in csv.DictReader(table, delimiter="\t")
        ]
