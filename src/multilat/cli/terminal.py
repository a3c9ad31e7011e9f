"""Results to standard output or a file, and progress to a terminal."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from time import monotonic
from typing import TYPE_CHECKING, Any, TypeVar

from multilat.jobs.job import Progress, ProgressCallback
from multilat.landmarks import Landmarks
from multilat.storage.atomic import check_destination, write_text

if TYPE_CHECKING:
    import rich.progress

    from multilat.files.source import Source

Item = TypeVar("Item")

_PATIENCE = 0.5  # Seconds before progress is worth showing.


class Destination:
    """Where a result goes. A bad path is refused at once, before the work."""

    def __init__(self, path: str | None, *inputs: str | None) -> None:
        self.path = None if path in ("-", "/dev/stdout") else path
        if self.path is not None:
            check_destination(self.path, *inputs)

    def write(self, text: str) -> None:
        if self.path is None:
            sys.stdout.buffer.write(text.encode())
        else:
            write_text(self.path, text)

    def write_landmarks(self, landmarks: Landmarks, as_json: bool) -> None:
        if as_json:
            shape = {"size": len(landmarks), "k": landmarks.k, "a": landmarks.a}
            about = {"alphabet": landmarks.alphabet.name, "origin": landmarks.origin}
            self.write_json({"schema": 1, "words": list(landmarks.words), **shape, **about})
        else:
            self.write(landmarks._text())

    def write_json(self, result: dict[str, Any]) -> None:
        self.write(json.dumps(result) + "\n")


def tell(message: str) -> None:
    with suppress(OSError):
        print(f"multilat: {message}", file=sys.stderr)


def duration(seconds: float) -> str:
    for unit, length in (
        ("years", 31_557_600),
        ("days", 86_400),
        ("h", 3600),
        ("min", 60),
        ("s", 1),
    ):
        if seconds >= (2 * length if length > 1 else 1):
            return f"{seconds / length:.3g} {unit}"
    return f"{seconds * 1000:.3g} ms"


@contextmanager
def progress_display(quiet: bool) -> Iterator[ProgressCallback | None]:
    """A callback that draws a bar on standard error, if that is a terminal."""
    if quiet or not sys.stderr.isatty():
        yield None
        return
    started = monotonic()
    bar: rich.progress.Progress | None = None

    def show(progress: Progress) -> None:
        nonlocal bar
        if monotonic() - started < _PATIENCE:
            return
        bar = bar or _start_bar()
        left = progress.seconds_left
        note = "" if left is None else f"{progress.fraction or 0:.0%}, about {duration(left)} left"
        bar.update(
            bar.task_ids[0], description=progress.phase, completed=progress.fraction or 0, note=note
        )

    try:
        yield show
    finally:
        if bar:
            bar.stop()


def reading_progress(
    batches: Iterable[Item], phase: str, source: Source, progress: ProgressCallback | None
) -> Iterator[Item]:
    """The batches, with a report after each of how much of the file has been read."""
    started = monotonic()
    for batch in batches:
        yield batch
        if progress:
            done = source.fraction()
            progress(
                Progress(phase, done, (monotonic() - started) * (1 / done - 1) if done else None)
            )


def _start_bar() -> rich.progress.Progress:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    bar = Progress(
        TextColumn("{task.description}", markup=False),
        BarColumn(bar_width=20),
        TimeElapsedColumn(),
        TextColumn("{task.fields[note]}"),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
        refresh_per_second=4,
    )
    bar.add_task("", total=1, note="")
    bar.start()
    return bar
