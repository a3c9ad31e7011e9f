"""Running independent native tasks on a job's threads."""

from __future__ import annotations

import threading
from collections.abc import Callable, Generator, Sequence
from queue import Empty, SimpleQueue
from typing import TypeVar

from multilat import _core
from multilat.jobs.job import Job

Task = TypeVar("Task")
Result = TypeVar("Result")


def run_tasks(
    job: Job, work: Callable[[Task, _core.Control], Result], tasks: Sequence[Task]
) -> Generator[tuple[int, Result], None, None]:
    """Yield each task's index and result as it finishes. Tasks start in order.

    Closing the generator stops the tasks that are running, and waits for their threads.
    """
    if min(job.threads, len(tasks)) <= 1:
        for index, task in enumerate(tasks):
            yield index, work(task, job.control)
        return

    control = job.helper = _core.Control(job.remaining, None)
    waiting: SimpleQueue[int] = SimpleQueue()
    for index in range(len(tasks)):
        waiting.put(index)
    finished: SimpleQueue[tuple[int, Result] | BaseException] = SimpleQueue()

    def serve() -> None:
        try:
            while True:
                control.poll()
                index = waiting.get_nowait()
                finished.put((index, work(tasks[index], control)))
        except Empty:
            pass
        except BaseException as error:
            finished.put(error)

    started = []
    try:
        for _ in range(min(job.threads, len(tasks))):
            thread = threading.Thread(target=serve, name="multilat")
            thread.start()
            started.append(thread)
        for _ in tasks:
            outcome = next_item(finished, job)
            if isinstance(outcome, BaseException):
                raise outcome
            yield outcome
    finally:
        control.stop()
        for thread in started:
            thread.join()
        job.helper = None
        job.count(control.work)


def next_item(queue: SimpleQueue[Result], job: Job) -> Result:
    """Wait for an item, keeping to the job's limit and reporting its progress."""
    while True:
        job.poll()
        try:
            return queue.get(timeout=0.05)
        except Empty:
            continue
