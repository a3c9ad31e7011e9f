"""Timing, and printing a benchmark's results. With --write they replace those in docs/."""

from __future__ import annotations

import os
import platform
import re
import subprocess
import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from statistics import median
from time import perf_counter
from typing import Any, TypeVar

import numpy as np

from datasets import ROOT
from multilat import Landmarks, _core
from multilat.bounds.table import markdown_table

Result = TypeVar("Result")

PROGRAM = [str(Path(sys.executable).with_name("multilat"))]
# Each runs in a small process of its own, since a child's peak memory starts at its parent's.
_MEASURE = """import os, sys, time
started = time.perf_counter()
quiet = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
child = os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ, file_actions=quiet)
_, status, usage = os.wait4(child, 0)
print(time.perf_counter() - started, usage.ru_maxrss / 1024, os.waitstatus_to_exitcode(status))"""


RANDOM = np.random.default_rng()  # Inputs are drawn anew in every run.


def random_words(count: int, landmarks: Landmarks) -> np.ndarray:
    return RANDOM.integers(landmarks.a, size=(count, landmarks.k), dtype=np.uint8)


def balanced_set(n: int, k: int, a: int) -> Landmarks:
    """Each column holds every symbol about equally often."""
    return Landmarks.from_codes(RANDOM.permuted(np.tile(np.arange(n) % a, (k, 1)), axis=1).T, a)


def timed(action: Callable[[], Result], repeats: int = 1) -> tuple[float, Result]:
    """The median seconds of some runs, and the last result."""
    times = []
    for _ in range(repeats):
        result = None
        started = perf_counter()
        result = action()
        times.append(perf_counter() - started)
    return median(times), result


def in_turns(actions: Sequence[Callable[[], float]], repeats: int) -> np.ndarray:
    """The seconds that each action gives, a row an action. They alternate, to share any drift."""
    return np.array([[action() for action in actions] for _ in range(repeats)]).T


def spread(values: Sequence[float], show: Callable[[float], str]) -> str:
    """The median, and the range."""
    return f"{show(median(values))} ({show(min(values))} to {show(max(values))})"


def process(*command: Any, exits: Sequence[int] = (0,)) -> tuple[float, float]:
    """A whole process's seconds and peak megabytes."""
    launcher = [sys.executable, "-S", "-c", _MEASURE, *map(str, command)]
    seconds, megabytes, code = subprocess.check_output(launcher).split()
    require(int(code) in exits, f"{command} exited with {int(code)}")
    return float(seconds), float(megabytes)


def require(holds: Any, otherwise: str) -> None:
    if not holds:
        raise SystemExit(f"wrong answer: {otherwise}")


def seconds(value: float) -> str:
    unit, scale = ("s", 1) if value >= 1 else ("ms", 1e3) if value >= 1e-3 else ("µs", 1e6)
    return f"{float(f'{value * scale:.3g}'):g} {unit}"


def ratio(value: float, at_least: bool = False) -> str:
    return f"{'> ' * at_least}{float(f'{value:.3g}'):,.10g}×"


def machine() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    name = model[1] if model else platform.machine()
    return f"{name}, {os.cpu_count()} cores, {_core.vector_path()} path"


def publish(
    name: str, header: Sequence[str], rows: Iterable[Sequence[Any]], page: str = "benchmarks"
) -> None:
    text = markdown_table(header, rows, "---")
    print(f"\n{name} ({machine()})\n{text}", flush=True)
    if "--write" in sys.argv:
        path = ROOT / "docs" / f"{page}.md"
        before, mark, rest = path.read_text().partition(f"<!-- {name} -->\n")
        require(mark, f"{path} has no place for {name}")
        path.write_text(f"{before}{mark}{text}\n{rest[rest.index('<!-- end -->') :]}")


def run(*parts: Callable[[], None]) -> None:
    """Run the parts that the command line names, or else all."""
    wanted = [argument for argument in sys.argv[1:] if not argument.startswith("--")]
    names = [part.__name__ for part in parts]
    if set(wanted) - set(names):
        raise SystemExit(f"the parts are {', '.join(names)}")
    for part in parts:
        if not wanted or part.__name__ in wanted:
            part()
