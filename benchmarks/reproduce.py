"""The paper's table and figure, and its Gröbner runs. --quick takes 2 + 2 sets of each graph."""

from __future__ import annotations

import multiprocessing
import sys
from functools import partial
from statistics import mean, stdev

import sympy

import peers
from common import PROGRAM, process, publish, ratio, require, run, seconds, spread, timed
from datasets import ROOT
from multilat import Landmarks, algebra, check, plots
from multilat.plots.figure import save

QUICK = "--quick" in sys.argv
METHODS = {
    "Brute force": "brute",
    "Gröbner": "groebner",
    "ILP": "ilp",
    "rref": "rref",
    "Default": "auto",
}
SYMPY_CAP = 10


def table() -> None:
    rows, lines = [], ["method\tk\ta\tmean\tsd"]
    points: dict[str, list[tuple[float, float]]] = {name: [] for name in METHODS}
    for (k, a), sets in peers.paper_sets(2 if QUICK else 50).items():
        rows.append([f"({k},{a})", a**k, len(sets)])
        for name, method in METHODS.items():
            check(sets[0][0], method=method)  # Imports are not timed.
            times = []
            for landmarks, label in sets:
                time, verdict = timed(partial(check, landmarks, method=method, threads=1))
                require(bool(verdict) == label and verdict.exact, f"{method} on {landmarks.words}")
                times.append(time)
            rows[-1].append(f"{mean(times) * 1e3:.3g} ± {stdev(times) * 1e3:.2g}")
            lines.append(f"{name}\t{k}\t{a}\t{mean(times)}\t{stdev(times)}")
            points[name].append((a**k, mean(times)))
    publish("table", ("(k,a)", "Words", "Sets", *METHODS), rows, "paper")
    folder = ROOT / ("docs/pictures" if "--write" in sys.argv else "build")
    (ROOT / "build").mkdir(exist_ok=True)
    (ROOT / "build" / "run-times.tsv").write_text("\n".join([*lines, ""]))
    save(plots.plot_run_times(points), folder / "run-times.png")
    print(f"wrote build/run-times.tsv and {folder.relative_to(ROOT)}/run-times.png")


def _plain_sympy(landmarks: Landmarks) -> tuple[float, bool]:
    """The paper's test as it stands, stopping at the first basis that is not {1}."""
    k, a = landmarks.k, landmarks.a
    shared = algebra.linear_forms(landmarks) + algebra.explicit_basis(k, a)
    remainder, z = algebra.reduced_auxiliary(k, a), algebra.variables(k, a)
    bases = (sympy.groebner([*shared, remainder - 2 * i], *z, order="lex") for i in range(1, k + 1))
    return timed(lambda: all(basis.exprs == [1] for basis in bases))


def groebner() -> None:
    ours, plain, capped = [], [], 0
    for landmarks, label in peers.paper_sets(1 if QUICK else 4)[8, 3]:
        time, verdict = timed(
            partial(check, landmarks, method="groebner", solver="singular", threads=1)
        )
        with multiprocessing.Pool(1) as pool:
            try:
                theirs, answer = pool.apply_async(_plain_sympy, [landmarks]).get(SYMPY_CAP)
            except multiprocessing.TimeoutError:
                theirs, answer, capped = SYMPY_CAP, label, capped + 1
        require(bool(verdict) == answer == label, str(landmarks.words))
        ours.append(time)
        plain.append(theirs)
    gain = ratio(sum(plain) / sum(ours), capped > 0)
    result = f"{seconds(mean(ours))} against {seconds(mean(plain))}, {gain}"
    what = f"Singular against plain SymPy over ℚ: mean of {len(ours)} sets of (8,3)"
    what += f", {capped} capped at {SYMPY_CAP} s" * (capped > 0)
    rows = [(what, result)]
    command = *PROGRAM, "check", ROOT / "examples/octapeptides-77.txt", "--method", "groebner"
    times, peaks = zip(*(process(*command) for _ in range(3)), strict=True)
    rows.append(
        (
            "The 77 octapeptides, by `--method groebner` alone",
            f"{spread(times, seconds)}, {max(peaks):.0f} MB",
        )
    )
    publish("groebner", ("Work", "Result"), rows, "paper")


if __name__ == "__main__":
    run(table, groebner)
