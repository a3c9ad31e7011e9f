"""One call's time limit, count of work and progress reports."""

from __future__ import annotations

import math
import weakref
from collections.abc import Callable
from dataclasses import dataclass
from time import monotonic

from multilat import _core
from multilat.errors import InputError


@dataclass(frozen=True)
class Progress:
    """What a long call is doing. The last two are estimates, or None where there is none."""

    phase: str
    fraction: float | None = None
    seconds_left: float | None = None


ProgressCallback = Callable[[Progress], None]


class Watch:
    """Long steps poll this, which raises `_core.Stopped` once its time is up."""

    def __init__(self, time_limit: float | None, progress: ProgressCallback | None) -> None:
        if time_limit is not None and not time_limit >= 0:
            raise InputError(f"the time limit must be 0 or more seconds, not {time_limit!r}")
        self._limit = math.inf if time_limit is None else float(time_limit)
        self._started = monotonic()
        self._progress = progress
        self._phase: tuple[str, float | None, float, int] = ("working", None, self._started, 0)
        self._counted = 0
        self.title = ""
        """Shown before the phase."""
        self.helper: _core.Control | None = None
        """The control of the threads at work for this job, if there are any."""
        self.control = _core.Control(self._limit, _weakly(self._report) if progress else None)

    @property
    def elapsed(self) -> float:
        return monotonic() - self._started

    @property
    def remaining(self) -> float:
        return max(self._limit - self.elapsed, 0.0)

    @property
    def work(self) -> int:
        return self.control.work + self._counted + (self.helper.work if self.helper else 0)

    def poll(self) -> None:
        self.control.poll()

    def count(self, work: int) -> None:
        """Add work that was done away from this job's control."""
        self._counted += work

    def begin(self, phase: str, work: float | None = None) -> None:
        """Start a phase that is expected to take `work`."""
        if self._progress:
            self._phase = (phase, work, monotonic(), self.work)

    def _report(self) -> None:
        assert self._progress
        phase, expected, started, before = self._phase
        phase = f"{self.title}: {phase}" if self.title else phase
        done = self.work - before
        if not expected or not 0 < done < expected:
            self._progress(Progress(phase))
            return
        fraction = done / expected
        self._progress(Progress(phase, fraction, (monotonic() - started) * (1 / fraction - 1)))


def _weakly(method: Callable[[], None]) -> Callable[[], None]:
    """The collector cannot see through a Control, so a strong reference would leak the job."""
    reference = weakref.WeakMethod(method)

    def call() -> None:
        if alive := reference():
            alive()

    return call
