"""Any graph, against Chartrand's program on CP-SAT. It needs nauty, and takes about ten minutes."""

from __future__ import annotations

import json
import subprocess
import tempfile
from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np

import peers
from common import PROGRAM, RANDOM, process, publish, ratio, require, run, seconds, spread, timed
from multilat import graphs

CAP, RUNS = 5, 3
A348600 = {8: [1, 1710, 8116, 1145, 130, 14, 1], 9: [1, 12061, 216432, 29958, 2415, 196, 16, 1]}
FAMILIES: dict[str, Callable[..., nx.Graph]] = {
    "Random": lambda n, seed: nx.fast_gnp_random_graph(n, 4 / n, seed),
    "Geometric": lambda n, seed: nx.random_geometric_graph(n, (3 / n) ** 0.5, seed=seed),
    "Scale-free": lambda n, seed: nx.barabasi_albert_graph(n, 2, seed),
}


def _drawn(family: str, n: int) -> nx.Graph:
    """The largest component."""
    graph = FAMILIES[family](n, int(RANDOM.integers(2**31)))
    return nx.convert_node_labels_to_integers(
        graph.subgraph(max(nx.connected_components(graph), key=len))
    )


def _by_program(line: bytes) -> int | None:
    return peers.chartrand(nx.floyd_warshall_numpy(nx.from_graph6_bytes(line)), CAP)[0]


def census() -> None:
    rows = []
    for n, published in A348600.items():
        command = f"nauty-geng -cq {n} | {PROGRAM[0]} graph dimension - --threads 1"
        time, output = timed(partial(subprocess.check_output, command, shell=True, text=True), RUNS)
        values = [int(line.split()[2]) for line in output.splitlines()]
        require(Counter(values) == dict(enumerate(published, 1)), f"{n} vertices")
        lines, theirs = subprocess.check_output(["nauty-geng", "-cq", str(n)]).split(), []
        for at in RANDOM.integers(len(lines), size=200):
            peer, value = timed(partial(_by_program, lines[at]))
            require(value == values[at], str(lines[at]))
            theirs.append(peer)
        ours, peer = time / len(values), float(np.mean(theirs))
        times = map(seconds, (time, ours, peer))
        rows.append((f"{len(values):,} on {n} vertices", *times, ratio(peer / ours)))
    header = "Connected graphs", "The whole pipe", "A graph", "CP-SAT, a graph", "Ratio"
    publish("census", header, rows)


def exact() -> None:
    rows = []
    for family in FAMILIES:
        for n in (50, 100, 300):
            ours, theirs, ended = [], [], np.zeros(2, dtype=int)
            for _ in range(RUNS):
                graph = _drawn(family, n)
                time, result = timed(partial(graphs.dimension, graph, threads=1, time_limit=CAP))
                distances = nx.floyd_warshall_numpy(graph)
                value, peer = peers.chartrand(distances, CAP)
                columns = np.unique(distances[result.landmarks], axis=1)
                require(columns.shape[1] == len(graph), f"{family} {n}")
                require(value is None or result.lower <= value <= result.upper, f"{family} {n}")
                ours.append(time), theirs.append(peer)
                ended += result.value is not None, value is not None
            times = spread(ours, seconds), spread(theirs, seconds)
            gain = spread(np.divide(theirs, ours), ratio)
            rows.append((f"{family}, {n}", *times, gain, f"{ended[0]} and {ended[1]} of {RUNS}"))
    publish("exact", ("Graphs, vertices", "multilat", "CP-SAT", "Ratio", "Proved by each"), rows)


def large() -> None:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        file, out = Path(folder, "edges.txt"), Path(folder, "found.json")
        for family in FAMILIES:
            nx.write_edgelist(graph := _drawn(family, 20_000), file, data=False)
            sizes = []
            for method in ("ich", "weighting"):
                options = "--method", method, "--json", "-o", out
                time, peak = process(*PROGRAM, "graph", "find", file, *options)
                found = list(map(int, json.loads(out.read_text())["results"][0]["landmarks"]))
                sizes.append(len(found))
            require(graphs.check(graph, found) and sizes[1] <= sizes[0], family)
            rows.append(
                (f"{family}, {len(graph):,}", *sizes[::-1], seconds(time), f"{peak:.0f} MB")
            )
    publish("large", ("Graph, vertices", "`graph find`", "ICH alone", "Time", "Peak"), rows)


if __name__ == "__main__":
    run(census, exact, large)
