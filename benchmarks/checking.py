"""Checking, against CP-SAT and NumPy. It takes about three minutes."""

from __future__ import annotations

import compileall
import os
import signal
import sys
import tempfile
import threading
from contextlib import suppress
from functools import partial
from statistics import mean
from time import perf_counter

import numpy as np

import peers
from common import PROGRAM, process, publish, ratio, require, run, seconds, spread, timed
from datasets import ROOT, named_set
from multilat import Landmarks, check

CAP = 30
COLLISIONS = {
    **{"protein-8-77": 0, "protein-8-57": 0, "protein-8-54": 29, "protein-8-51": 300},
    **{"protein-9-63": 0, "dna-21-28": 0, "dna-21-25": 18, "dna-31-42": 0, "dna-31-40": 0},
    "binary-64-33": 6,
}


def solver() -> None:
    rows = []
    for name in ("protein-8-77", "protein-8-57", "dna-21-28", "dna-31-42"):
        landmarks = named_set(name)
        ours, verdict = timed(partial(check, landmarks, threads=1), 5)
        answer, theirs = peers.cp_sat_check(landmarks, CAP)
        require(verdict and answer is not False, name)
        peer = f"no answer in {CAP} s" if answer is None else seconds(theirs)
        rows.append((name, seconds(ours), peer, ratio(theirs / ours, answer is None)))
    publish("solver", ("Set", "multilat", "CP-SAT", "Ratio"), rows)


def small() -> None:
    rows = []
    for (k, a), sets in peers.paper_sets(50).items():
        times = []
        for landmarks, label in sets:
            ours, verdict = timed(partial(check, landmarks, threads=1), 3)
            brute, resolves = timed(partial(peers.numpy_check, landmarks), 3)
            answer, theirs = peers.cp_sat_check(landmarks, CAP)
            require(bool(verdict) == resolves == answer == label, str(landmarks.words))
            times.append((ours, brute, theirs))
        rows.append((f"H({k},{a})", *(seconds(mean(each)) for each in zip(*times, strict=True))))
    publish("small", ("Graph", "multilat", "NumPy brute force", "CP-SAT"), rows)


def processes() -> None:
    compileall.compile_dir(ROOT / "src", quiet=1)  # As an installed package is.
    paper, peak = ROOT / "examples" / "octapeptides-77.txt", 0.0
    commands = (
        (*PROGRAM, "check", paper),
        (peers.released().with_name("multilat"), "check", paper),
        (sys.executable, "-c", "import numpy"),
    )
    ours, old, bare = np.array([[process(*x)[0] for x in commands] for _ in range(15)]).T
    with tempfile.NamedTemporaryFile() as file:
        for name, count in COLLISIONS.items():
            require(len(check(named_set(name), all=True).collisions) == count, name)
            named_set(name).save(file.name)
            peak = max(peak, process(*PROGRAM, "check", file.name, "--all", exits=[count > 0])[1])
    start = f"{spread(ours, seconds)}, {ratio(np.median(ours / bare))} `import numpy`"
    rows = [
        ("`multilat check` on the 77 words", start),
        ("The same in version 0.1", spread(old, seconds)),
    ]
    rows.append(("Peak memory of `--all` on any set here", f"{peak:.0f} MB"))
    rows.append(("Longest wait after a time limit or Ctrl-C", seconds(_longest_wait())))
    publish("processes", ("Measure", "Result"), rows)


def _longest_wait() -> float:
    random, waits = np.random.default_rng(0), []
    cases = [
        (method, 62, 48, 4) for method in ("auto", "lattice", "rows", "rref", "groebner", "ilp")
    ]
    for method, n, k, a in [*cases, ("lattice", 500, 400, 4), ("brute", 30, 25, 2)]:
        landmarks = Landmarks.from_codes(random.integers(a, size=(n, k)), a)
        for limit in (0.05, 0.7):
            waits.append(
                timed(partial(check, landmarks, method=method, time_limit=limit))[0] - limit
            )
        timer = threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT))
        started = perf_counter()
        with suppress(KeyboardInterrupt):
            timer.start()
            check(landmarks, method=method)
            timer.join()
        waits.append(perf_counter() - started - 0.3)
    return max(waits)


if __name__ == "__main__":
    run(small, processes, solver)
