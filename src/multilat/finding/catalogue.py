"""The sets that ship with the package. docs/formats.md describes the file.

Entries are never changed or removed. Each belongs to an edition, and an edition's default landmarks
draw on no later one.
"""

from __future__ import annotations

import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from multilat.alphabet import Alphabet, AlphabetLike, Codes, excerpt
from multilat.errors import InputError
from multilat.landmarks import Landmarks

PATH = Path(__file__).with_name("catalogue.jsonl")
EDITIONS = (1, 2)
QUICK_WORK = 1_000_000_000


@dataclass(frozen=True)
class Entry:
    name: str
    k: int
    a: int
    doubly: bool
    edition: int
    found: str
    """The command that finds it, or else its source."""
    checked: list[str]
    """The methods that proved it."""
    work: int
    """Of one check, in units of very roughly a nanosecond."""
    words: str
    """With spaces between them, in the symbols of the alphabet `a`."""

    @property
    def size(self) -> int:
        return (len(self.words) + 1) // (self.k + 1)

    @property
    def quick(self) -> bool:
        return self.work <= QUICK_WORK

    @property
    def codes(self) -> Codes:
        return np.asarray(Alphabet(self.a).encode(self.words)).reshape(-1, self.k)

    def landmarks(self, alphabet: AlphabetLike | None = None) -> Landmarks:
        chosen = Alphabet(usual_alphabet(self.a) if alphabet is None else alphabet)
        if len(chosen) != self.a:
            raise InputError(f"{self.name} is over {self.a} symbols, not {len(chosen)}")
        return Landmarks.from_codes(self.codes, chosen, origin=f"{self.name}: {self.found}")


def usual_alphabet(a: int) -> str:
    return {2: "binary", 4: "dna", 20: "protein"}.get(a, str(a))


@cache
def entries() -> tuple[Entry, ...]:
    _, *lines = PATH.read_text(encoding="utf-8").splitlines()
    return tuple(Entry(**json.loads(line)) for line in lines)


def named(name: str) -> Entry:
    for entry in entries():
        if entry.name == name:
            return entry
    raise InputError(f"the catalogue has no set {excerpt(name)}; see multilat catalogue list")
