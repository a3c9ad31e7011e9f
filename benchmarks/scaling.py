"""More workers, and larger inputs."""

from __future__ import annotations

import heapq
import math
import tempfile
from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from distributed import Client, LocalCluster

from common import PROGRAM, process, publish, ratio, require, run, seconds, timed
from multilat import Landmarks, check, find
from multilat.bounds import orderly
from multilat.checking import lattice
from multilat.checking.question import Question
from multilat.finding import catalogue
from multilat.jobs.cluster import Cluster
from multilat.jobs.job import Job


def _long_check() -> Landmarks:
    """The catalogue's set whose check takes nearest to a minute."""
    return min(
        catalogue.entries(), key=lambda entry: abs(math.log(entry.work / 4e10 + 1e-9))
    ).landmarks()


def workers() -> None:
    landmarks, times = _long_check(), []
    for count in (1, 2):
        options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
        with LocalCluster(n_workers=count, **options) as cluster, Client(cluster) as client:
            time, verdict = timed(partial(check, landmarks, scheduler=client))
        require(verdict, landmarks.origin)
        times.append(time)
    row = landmarks.origin.split(":")[0], *map(seconds, times), ratio(times[0] / times[1])
    publish("workers", ("Set", "One Dask worker", "Two", "Gain (target 1.7×)"), [row])


@dataclass
class _Imagined:
    """Runs tasks here, and works out how long so many workers would take over them."""

    workers: int
    grain: int = Cluster.grain
    tasks: int = 0
    span: int = 0

    def run(
        self, job: Job, work: Callable[..., Any], tasks: Sequence[Any]
    ) -> Generator[Any, None, None]:
        free = [0] * self.workers
        for index, task in enumerate(tasks):
            before = job.work
            result = work(task, job.control)
            heapq.heapreplace(free, free[0] + job.work - before)
            yield index, result
        self.tasks, self.span = self.tasks + len(tasks), self.span + max(free)


def _prove(job: Job) -> None:
    require(
        orderly.find_set(orderly.Share(8, 14, 2, False), orderly.Frontier(), job) is None, "H(14,2)"
    )


def efficiency() -> None:
    landmarks, rows = _long_check(), []
    alone = Job(1)
    _prove(alone)
    for cores in (32, 1000):
        job, imagined = Job(1), _Imagined(cores)
        job.executor = lambda _=0, imagined=imagined: imagined
        _prove(job)
        rows.append(
            (
                "Ruling out 8 words for H(14,2)",
                cores,
                f"{imagined.tasks:,}",
                f"{alone.work / cores / imagined.span:.0%}",
                "",
            )
        )

    job = Job(1)
    reduction = lattice.Reduction(Question(landmarks.codes, landmarks.a), job)
    while reduction.improve():
        pass
    serial = job.work
    for cores in (32, 1000):
        job, imagined = Job(1), _Imagined(cores)
        job.executor = lambda _=0, imagined=imagined: imagined
        reduction._job = job
        require(reduction.finish().resolving, landmarks.origin)
        shares = (
            f"{total / cores / span:.0%}"
            for total, span in (
                (job.work, imagined.span),
                (job.work + serial, imagined.span + serial),
            )
        )
        rows.append(
            (f"Checking {landmarks.origin.split(':')[0]}", cores, f"{imagined.tasks:,}", *shares)
        )
    publish(
        "efficiency",
        ("Work", "Cores", "Tasks", "Efficiency", "With the driver's basis reduction"),
        rows,
    )


def growth() -> None:
    rows, random = [], np.random.default_rng(0)

    def words(count: int, k: int) -> list[str]:
        return random.choice(list("ACGT"), (count, k)).view(f"U{k}").ravel().tolist()

    with tempfile.TemporaryDirectory() as folder:
        data, vectors = Path(folder, "data.txt"), Path(folder, "vectors.npy")

        def table(scale: int) -> list[Any]:
            data.write_text(
                "id,seq\n" + "".join(f"{i},{x}\n" for i, x in enumerate(words(200_000 * scale, 12)))
            )
            return ["embed", data, "-k12", "-adna", "--keep", "id", "-q"]

        def reads(scale: int) -> list[Any]:
            data.write_text(
                "".join(f"@r\n{x}\n+\n{'I' * 100}\n" for x in words(30_000 * scale, 100))
            )
            return ["embed", data, "-k21", "-adna", "-q", "-o", vectors]

        def decoding(scale: int) -> list[Any]:
            data.write_text("\n".join(words(50_000 * scale, 12)))
            process(*PROGRAM, "embed", data, "-k12", "-adna", "-q", "-o", vectors)
            return ["decode", vectors]

        def joined(scale: int) -> list[Any]:
            find(300 * scale, "dna").save(data)
            return ["check", data]

        for name, make, factor in (
            ("`embed`, a CSV file of 200,000 rows", table, 10),
            ("`embed`, a FASTQ file of 30,000 reads", reads, 10),
            ("`decode`, 50,000 vectors", decoding, 10),
            ("`find`, DNA with k = 300", lambda scale: ["find", "-k", 300 * scale, "-adna"], 100),
            ("`check` of that set", joined, 100),
        ):
            runs = [process(*PROGRAM, *make(scale)) for scale in (1, 10)]
            rows.append(
                (name, *(f"{seconds(time)}, {peak:.0f} MB" for time, peak in runs), f"{factor}×")
            )
    publish("growth", ("Work", "As stated", "Ten times that", "The data grow"), rows)


if __name__ == "__main__":
    run(workers, efficiency, growth)
