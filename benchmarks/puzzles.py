"""`solve`, against CP-SAT listing the same words. It takes about three minutes."""

from __future__ import annotations

import tempfile
from functools import partial

import numpy as np

import peers
from common import PROGRAM, RANDOM, process, publish, ratio, require, run, seconds, spread, timed
from multilat import Landmarks, solve

CAP, LIMIT = 5, 1000
Puzzle = tuple[Landmarks, np.ndarray]


def drawn(k: int, a: int, n: int) -> Puzzle:
    secret, guesses = RANDOM.integers(a, size=k), RANDOM.integers(a, size=(n, k))
    return Landmarks.from_codes(guesses, a), (guesses == secret).sum(axis=1)


def number_mind(unique: bool) -> Puzzle:
    """22 guesses at 16 digits, each with 0 to 3 matches."""
    while True:
        secret, matches = RANDOM.integers(10, size=16), RANDOM.integers(4, size=22)
        wrong = RANDOM.permuted(np.arange(16) >= matches[:, None], axis=1)
        guesses = Landmarks.from_codes((secret + wrong * RANDOM.integers(1, 10, (22, 16))) % 10, 10)
        if not unique or solve(guesses, matches, limit=1).complete:
            return guesses, matches


FAMILIES = {
    "16 digits, 22 guesses with 0 to 3 matches, one answer": partial(number_mind, True),
    "The same with any number of answers": partial(number_mind, False),
    "12 digits, 20 guesses": partial(drawn, 12, 10, 20),
    "16 digits, 6 guesses: the first 1,000 words": partial(drawn, 16, 10, 6),
    "8 residues, 40 guesses": partial(drawn, 8, 20, 40),
    "20 bases, 18 guesses": partial(drawn, 20, 4, 18),
    "40 bits, 20 guesses": partial(drawn, 40, 2, 20),
}


def puzzles() -> None:
    rows = []
    for number, (name, family) in enumerate(FAMILIES.items()):
        ours, theirs, whole = [], [], []
        for _ in range(5 if number else 15):
            guesses, matches = family()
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
