"""`check --all` on sets drawn anew, against a plain lattice method and version 0.1."""

from __future__ import annotations

import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

import peers
from common import (
    balanced_set,
    publish,
    ratio,
    require,
    run,
    seconds,
    spread,
    timed,
)
from datasets import ROOT
from multilat import Landmarks, _core, check

RUNS = 7
SHAPES = {
    "53 octapeptides": (53, 8, 20),
    "56 octapeptides": (56, 8, 20),
    "30 DNA 24-mers": (30, 24, 4),
    "32 words of 64 bits": (32, 64, 2),
}
_CHECK = """import sys, time, multilat
multilat._core.use_vector_path(sys.argv[2])
multilat.check(multilat.Landmarks(["02", "11"], 3), method="lattice")
landmarks, started = multilat.Landmarks.load(sys.argv[1]), time.perf_counter()
verdict = multilat.check(landmarks, all=True, threads=1)
print(len(verdict.collisions), time.perf_counter() - started)"""


def _plain(program: Path, landmarks: Landmarks) -> tuple[int, float]:
    numbers = len(landmarks), landmarks.k, landmarks.a, *landmarks.codes.flat
    output = subprocess.check_output(program, input=" ".join(map(str, numbers)), text=True)
    found, _, *phases = output.split()
    return int(found), sum(map(float, phases))


def _installed(python: str | Path, file: Path, path: str) -> tuple[int, float]:
    found, time = subprocess.check_output([python, "-c", _CHECK, file, path]).split()
    return int(found), float(time)


def one_thread() -> None:
    rows, released = [], peers.released()
    with tempfile.TemporaryDirectory() as folder:
        program, file = Path(folder, "baseline"), Path(folder, "words.txt")
        options = "-std=c++17", "-O2", "-fno-tree-vectorize", "-o", program
        subprocess.run(["c++", ROOT / "benchmarks" / "baseline.cpp", *options], check=True)
        for name, shape in SHAPES.items():
            runs: dict[str, list[list[float]]] = {path: [] for path in _core.vector_paths()[:2]}
            for _ in range(RUNS):
                (landmarks := balanced_set(*shape)).save(file)
                count, plain = _plain(program, landmarks)
                for path, times in runs.items():
                    results = [_installed(x, file, path) for x in (sys.executable, released)]
                    require({found for found, _ in results} == {count}, " ".join(landmarks))
                    times.append([plain, *(time for _, time in results)])
            for path, times in runs.items():
                plain, ours, old = np.array(times).T
                gains = spread(plain / ours, ratio), spread(old / ours, ratio)
                rows.append((name, path, spread(ours, seconds), *gains))
    header = "Sets", "Path", "`check`", "Over the plain method", "Over version 0.1"
    publish("engine", header, rows)


def _twice(action: Callable[[], object]) -> None:
    other = threading.Thread(target=action)
    other.start()
    action()
    other.join()


def two_threads() -> None:
    rows = []
    for name, shape in (SHAPES | {"40 DNA 32-mers": (40, 32, 4)}).items():
        runs = []
        for _ in range(RUNS):
            solve = partial(check, balanced_set(*shape), all=True, threads=1)
            (one, verdict), (two, again) = timed(solve), timed(partial(solve, threads=2))
            require(verdict.collisions == again.collisions, name)
            runs.append((one / two, 2 * one / timed(partial(_twice, solve))[0]))
        shared, apart = np.array(runs).T
        rows.append((name, *(spread(each, ratio) for each in (shared, apart, shared / apart))))
    publish("threads", ("Sets", "Two threads", "Two separate checks", "Ratio"), rows)


if __name__ == "__main__":
    run(one_thread, two_threads)
