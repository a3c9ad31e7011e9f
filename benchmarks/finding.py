"""Size against time for each search method, from scratch and on one thread."""

from __future__ import annotations

import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from statistics import median_high
from time import perf_counter

from matplotlib.figure import Figure

from common import publish, require, run, seconds
from datasets import ROOT
from multilat import Landmarks, LimitError, check, find
from multilat.finding.api import METHODS

# Each graph's goal, and the seconds allowed for it.
GRAPHS = {(3, 20): (30, 6), (8, 4): (11, 6), (21, 4): (24, 6), (8, 20): (53, 20)}
SEEDS = range(1, 6)
CLASSICAL_SEEDS = 3

Trace = list[tuple[float, int]]


def _trace(k: int, a: int, method: str, seed: int) -> tuple[Trace, float] | None:
    """When each size was reached, and the peak megabytes. None if the method refuses."""
    goal, limit = GRAPHS[k, a]
    started, trace = perf_counter(), []

    def note(landmarks: Landmarks) -> None:
        trace.append((perf_counter() - started, len(landmarks)))

    try:
        options = {"size": goal, "time_limit": limit, "threads": 1, "on_improvement": note}
        found = find(k, a, method=method, scratch=True, seed=seed, **options)
    except LimitError:
        return None
    if not trace:
        note(found)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    require(check(found), f"{method} on H({k},{a})")
    return trace, peak


def methods() -> None:
    figure, rows = Figure((9, 6.4), layout="constrained"), []
    for ax, ((k, a), (goal, limit)) in zip(figure.subplots(2, 2).flat, GRAPHS.items(), strict=True):
        for colour, method in enumerate(METHODS):
            seeds = SEEDS if method == "collision" else SEEDS[:CLASSICAL_SEEDS]
            with ProcessPoolExecutor(1) as pool:
                runs = [pool.submit(_trace, k, a, method, seed).result() for seed in seeds]
            if None in runs:
                rows.append((f"H({k},{a})", method, "refused: too large", "", ""))
                continue
            traces, peaks = zip(*runs, strict=True)
            for number, trace in enumerate(traces):
                times, sizes = zip(*trace, (limit, trace[-1][1]), strict=True)
                style = {"color": f"C{colour}", "label": None if number else method, "alpha": 0.7}
                ax.step([max(time, 0.01) for time in times], sizes, where="post", **style)
            reached = median_high(t[-1][0] if t[-1][1] <= goal else float("inf") for t in traces)
            when = (
                f"{goal} in {seconds(reached)}"
                if reached < float("inf")
                else f"not {goal} in {limit} s"
            )
            sizes = ", ".join(str(trace[-1][1]) for trace in traces)
            rows.append((f"H({k},{a})", method, sizes, when, f"{max(peaks):.0f} MB"))
        ax.set(title=f"H({k},{a})", xscale="log", xlabel="seconds", ylabel="words")
        ax.yaxis.get_major_locator().set_params(integer=True)
        ax.legend(fontsize="small")
    publish(
        "finding", ("Graph", "Method", "Size for each seed", "Median time", "Peak memory"), rows
    )
    figure.savefig(ROOT / ("docs/pictures" if "--write" in sys.argv else "build") / "finding.png")


if __name__ == "__main__":
    run(methods)
