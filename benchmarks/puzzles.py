"""`solve`, against CP-SAT listing the same words. It takes about three minutes."""

from __future__ import annotations

import tempfile
from functools import partial

import numpy as np

import peers
from common import PROGRAM, RANDOM, process, publish, ratio, require, run, seconds, spread, timed
from multilat import Landmarks, solve

CAP, LIMIT = 20, 1000
# Length, alphabet, guesses, and the most matches that a guess has.
FAMILIES = {
    "16 digits, 22 guesses, 0 to 3 matches": (16, 10, 22, 3),
    "12 digits, 20 guesses": (12, 10, 20, None),
    "16 digits, 6 guesses: the first 1,000 words": (16, 10, 6, None),
    "8 residues, 40 guesses": (8, 20, 40, None),
    "20 bases, 18 guesses": (20, 4, 18, None),
    "40 bits, 20 guesses": (40, 2, 20, None),
}


def puzzle(k: int, a: int, n: int, most: int | None) -> tuple[Landmarks, np.ndarray]:
    secret, drawn = RANDOM.integers(a, size=k), RANDOM.integers(a, size=(20 * n, k))
    drawn = drawn[(drawn == secret).sum(axis=1) <= (most or k)][:n]
    return Landmarks.from_codes(drawn, a), (drawn == secret).sum(axis=1)


def puzzles() -> None:
    rows = []
    for number, (name, family) in enumerate(FAMILIES.items()):
        ours, theirs, whole = [], [], []
        for _ in range(5 if number else 15):
            guesses, matches = puzzle(*family)
            time, found = timed(partial(solve, guesses, matches, limit=LIMIT, threads=1))
            words, peer = peers.cp_sat_solve(guesses, matches, LIMIT + 1, CAP)
            require(found.words, name)
            if words is not None:
                require(words == set(found.words) if found.complete else len(words) > LIMIT, name)
            with tempfile.NamedTemporaryFile("w") as file:
                file.writelines(f"{x} {y}\n" for x, y in zip(guesses, matches, strict=True))
                file.flush()
                whole.append(process(*PROGRAM, "solve", file.name, "-a", guesses.a, "--json")[0])
            ours.append(time)
            theirs.append(peer)
        times = (spread(each, seconds) for each in (ours, whole, theirs))
        rows.append((name, *times, spread(np.divide(theirs, ours), ratio)))
    publish("puzzles", ("Puzzles", "`solve`", "Its whole command", "CP-SAT", "Ratio"), rows)


if __name__ == "__main__":
    run(puzzles)
