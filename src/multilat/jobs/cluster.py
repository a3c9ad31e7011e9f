"""The executor for a Dask cluster.

The work is pickled once, and each worker keeps its own copy with whatever that has built. Dask
reruns the tasks of a worker that dies. Every result comes back with the version of the worker and
the fingerprint of its copy, since the name of a subtree means nothing under another basis.
"""

from __future__ import annotations

import math
import os
import pickle
from collections.abc import Callable, Generator, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import islice
from queue import SimpleQueue
from typing import Any

import multilat
from multilat import _core
from multilat._extras import require
from multilat.errors import InputError, MultilatError
from multilat.jobs.executor import Result, Task
from multilat.jobs.threads import next_item
from multilat.jobs.watch import Watch

_CONNECT_SECONDS = 3
_AHEAD = 4  # Tasks sent for each worker thread, so that none waits for the driver.


class Cluster:
    grain = 200_000_000

    def __init__(self, scheduler: Any) -> None:
        """`scheduler` is an address, or a `distributed.Client`, which is left open."""
        distributed = require("distributed", "dask")
        self._owned = isinstance(scheduler, str)
        if not self._owned and not isinstance(scheduler, distributed.Client):
            raise InputError("a scheduler is an address, or a distributed.Client")
        self._client = _connect(distributed, scheduler) if self._owned else scheduler
        try:
            for worker, version in self._client.run(_version, on_error="return").items():
                _require_version(worker, version if isinstance(version, str) else "none")
        except BaseException:
            self.close()
            raise

    @property
    def workers(self) -> int:
        return max(1, int(sum(self._client.nthreads().values())))

    def close(self) -> None:
        if self._owned:
            self._client.close()

    def run(
        self, job: Watch, work: Callable[[Task, _core.Control], Result], tasks: Sequence[Task]
    ) -> Generator[tuple[int, Result], None, None]:
        name = f"multilat-{os.urandom(8).hex()}"
        # Unlike scattered data, a task's result can be made again when its worker dies.
        payload = self._client.submit(bytes, pickle.dumps(work), key=name)
        ours = _fingerprint(work)
        waiting = iter(enumerate(tasks))
        running: dict[Any, int] = {}
        finished: SimpleQueue[Any] = SimpleQueue()
        workers, counted = self.workers, job.elapsed
        try:
            while True:
                if job.elapsed > counted + 5:
                    workers, counted = self.workers, job.elapsed
                for index, task in islice(waiting, max(_AHEAD * (workers + 1) - len(running), 0)):
                    arguments = payload, pickle.dumps(task), multilat.__version__
                    future = self._client.submit(_serve, *arguments, key=(name, index))
                    future.add_done_callback(finished.put)
                    running[future] = index
                if not running:
                    return
                future = next_item(finished, job)
                result, spent, fingerprint = _outcome(future)
                if fingerprint != ours:
                    raise MultilatError(
                        "a worker searched with another problem or reduced basis than the "
                        "driver's, so there is no verdict"
                    )
                job.count(spent)
                yield running.pop(future), result
        finally:
            with suppress(Exception):  # The scheduler may be gone, and then so are the tasks.
                self._client.cancel([payload, *running])


def _connect(distributed: Any, address: str) -> Any:
    try:
        return distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except ValueError as error:
        raise InputError(f"{address!r} is not a scheduler's address: {error}") from None
    except OSError:
        raise MultilatError(
            f"no Dask scheduler answered at {address} within {_CONNECT_SECONDS} s"
        ) from None


def _outcome(future: Any) -> Any:
    distributed = require("distributed", "dask")
    try:
        return future.result()
    except (distributed.CancelledError, distributed.KilledWorker, OSError) as error:
        raise MultilatError(f"the cluster lost a task, so there is no verdict: {error}") from None


def _fingerprint(work: Any) -> str | None:
    return work.fingerprint() if hasattr(work, "fingerprint") else None


def _require_version(worker: str, version: str, wanted: str | None = None) -> None:
    wanted = wanted or multilat.__version__
    if version != wanted:
        raise MultilatError(
            f"the worker {worker} has multilat version {version}, and the driver has {wanted}; "
            "install the same version everywhere"
        )


# The rest runs on the workers.


def _version() -> str:
    return multilat.__version__


@lru_cache(maxsize=2)
def _unpacked(payload: bytes) -> Any:
    return pickle.loads(payload)


def _serve(payload: bytes, task: bytes, version: str) -> tuple[Any, int, str | None]:
    worker = require("distributed", "dask").get_worker()
    _require_version(worker.address, _version(), version)
    state = worker.state.tasks[worker.get_current_task()]

    def stop_if_cancelled() -> None:  # Dask marks a running task, and cannot end it.
        if state.state == "cancelled":
            raise _core.Stopped

    work, control = _unpacked(payload), _core.Control(math.inf, stop_if_cancelled)
    return work(pickle.loads(task), control), control.work, _fingerprint(work)
