"""What multilat is measured against."""

from __future__ import annotations

import subprocess
import sys
from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations
from pathlib import Path
from time import perf_counter

import numpy as np
from ortools.sat.python import cp_model

from datasets import ROOT, labelled_sets
from multilat import Landmarks

RELEASED = "c9533b1"
PAPER_GRAPHS = [
    (2, 2),
    (2, 4),
    (3, 3),
    (5, 2),
    (3, 5),
    (5, 3),
    (8, 2),
    (4, 4),
    (5, 5),
    (12, 2),
    (6, 4),
    (8, 3),
]


def released() -> Path:
    """A Python that has version 0.1, which is built once from the repository's history."""
    folder = ROOT / "build" / "released"
    python = folder / "bin" / "python"
    if not (folder / "bin" / "multilat").exists():
        subprocess.run([sys.executable, "-m", "venv", folder], check=True)
        source = f"git+{ROOT.as_uri()}@{RELEASED}"
        subprocess.run([python, "-m", "pip", "install", "--quiet", source], check=True)
    return python


def paper_sets(each: int) -> dict[tuple[int, int], list[tuple[Landmarks, bool]]]:
    """For the paper's twelve graphs: the first so many sets with each of the authors' labels."""
    groups = defaultdict(list)
    for landmarks, label in labelled_sets():
        groups[landmarks.k, landmarks.a, label].append((landmarks, label))
    return {(k, a): groups[k, a, True][:each] + groups[k, a, False][:each] for k, a in PAPER_GRAPHS}


def _solver(cap: float) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 1, cap
    solver.parameters.catch_sigint_signal = False
    return solver


def _solve(model: cp_model.CpModel, cap: float) -> tuple[cp_model.CpSolver, bool | None, float]:
    """Whether the model is feasible, and the seconds of solving alone."""
    solver = _solver(cap)
    started = perf_counter()
    answer = {cp_model.OPTIMAL: True, cp_model.INFEASIBLE: False}.get(solver.solve(model))
    return solver, answer, cap if answer is None else perf_counter() - started


def cp_sat_check(landmarks: Landmarks, cap: float) -> tuple[bool | None, float]:
    model, k, a = cp_model.CpModel(), landmarks.k, landmarks.a
    up, down = ([[model.new_bool_var("") for _ in range(a)] for _ in range(k)] for _ in range(2))
    for ups, downs in zip(up, down, strict=True):
        model.add_at_most_one(ups)
        model.add_at_most_one(downs)
        model.add(sum(ups) == sum(downs))
        for pair in zip(ups, downs, strict=True):
            model.add_at_most_one(pair)
    model.add_bool_or(x for ups in up for x in ups)
    for word in landmarks.codes.tolist():
        model.add(sum(up[c][s] - down[c][s] for c, s in enumerate(word)) == 0)
    _, feasible, seconds = _solve(model, cap)
    return None if feasible is None else not feasible, seconds


def cp_sat_decode(
    vector: np.ndarray, landmarks: Landmarks, cap: float
) -> tuple[list[int] | None, float]:
    model, k, a = cp_model.CpModel(), landmarks.k, landmarks.a
    x = [[model.new_bool_var("") for _ in range(a)] for _ in range(k)]
    for column in x:
        model.add_exactly_one(column)
    for word, distance in zip(landmarks.codes.tolist(), vector.tolist(), strict=True):
        model.add(sum(x[c][s] for c, s in enumerate(word)) == k - distance)
    solver, feasible, seconds = _solve(model, cap)
    return [[*map(solver.value, column)].index(1) for column in x] if feasible else None, seconds


def numpy_check(landmarks: Landmarks) -> bool:
    """Brute force: build every word's distance vector a column at a time, and sort them."""
    vectors = np.zeros((1, len(landmarks)), dtype=np.uint8)
    for column in landmarks.codes.T:
        misses = np.arange(landmarks.a)[:, None] != column
        vectors = (vectors[:, None] + misses).reshape(-1, len(landmarks))
    rows = np.sort(vectors.view(f"S{len(landmarks)}").ravel())
    return bool((rows[1:] != rows[:-1]).all())


def cp_sat_solve(
    guesses: Landmarks, matches: Sequence[int], limit: int, cap: float
) -> tuple[set[str] | None, float]:
    """Up to `limit` words that fit, or None if the time runs out."""
    model, k, a = cp_model.CpModel(), guesses.k, guesses.a
    x = [[model.new_bool_var("") for _ in range(a)] for _ in range(k)]
    for column in x:
        model.add_exactly_one(column)
    for word, count in zip(guesses.codes.tolist(), matches, strict=True):
        model.add(sum(x[c][s] for c, s in enumerate(word)) == int(count))
    words: set[str] = set()

    class Collector(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            words.add(guesses.alphabet.decode([[*map(self.value, each)].index(1) for each in x]))
            if len(words) >= limit:
                self.stop_search()

    solver = _solver(cap)
    solver.parameters.enumerate_all_solutions = True
    started = perf_counter()
    ended = solver.solve(model, Collector()) in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    return words if ended or len(words) >= limit else None, perf_counter() - started


def chartrand(distances: np.ndarray, cap: float) -> tuple[int | None, float]:
    """The metric dimension by the program with a row for each pair, and the seconds of solving."""
    model = cp_model.CpModel()
    chosen = [model.new_bool_var("") for _ in distances]
    for u, v in combinations(range(len(distances)), 2):
        model.add_bool_or([chosen[x] for x in np.flatnonzero(distances[u] != distances[v])])
    model.minimize(sum(chosen))
    solver, solved, seconds = _solve(model, cap)
    return round(solver.objective_value) if solved else None, seconds
