"""Proving dimensions, against the classical integer programs."""

from __future__ import annotations

from functools import partial
from itertools import product

from common import PROGRAM, process, publish, ratio, require, run, seconds, timed
from multilat import dimension
from multilat.bounds.programs import METHODS
from multilat.checking.methods.ilp.solvers import SOLVERS

CAP = 5
COHEN_SECONDS = 2.3  # Of Cohen's program, as timed on one core of a Zen 4. It is not run here.


def proofs() -> None:
    rows = []
    for k, a, value in ((8, 2, 6), (4, 3, 5), (3, 5, 7)):
        ours, result = timed(partial(dimension, k, a, prove=True, threads=1), 5)
        require(result.value == value, f"H({k},{a})")
        best, name = float(CAP), None
        for method, solver in product(METHODS, SOLVERS):
            options = {"method": method, "solver": solver, "threads": 1, "time_limit": best}
            time, result = timed(partial(dimension, k, a, **options))
            require(result.lower <= value, f"{method} on {solver}")
            if result.value and time < best:
                best, name = time, f"{method} on {solver}"
        peer = f"{name}, {seconds(best)}" if name else f"no program answers in {CAP} s"
        rows.append((f"β({k},{a}) = {value}", seconds(ours), peer, ratio(best / ours, not name)))
    ours, result = timed(partial(dimension, 11, 2, prove=True, threads=1), 5)
    require(result.value == 8, "H(11,2)")
    peer = f"Cohen's program, {COHEN_SECONDS} s on a Zen 4 (not run here)"
    rows.append(("β(11,2) = 8", seconds(ours), peer, ratio(COHEN_SECONDS / ours)))
    time, peak = process(*PROGRAM, "dimension", "-k14", "-a2", "--prove", "--threads", 2)
    rows.append(("β(14,2), two threads", f"{seconds(time)}, {peak:.0f} MB", "", ""))
    publish("proving", ("Proof", "multilat", "Peer", "Ratio"), rows)


if __name__ == "__main__":
    run(proofs)
