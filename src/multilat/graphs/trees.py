"""Smallest sets of trees, by formula (Slater 1975; Harary and Melter 1976)."""

from __future__ import annotations

import numpy as np

from multilat.graphs.graph import Graph
from multilat.jobs.job import Job


def leaves(graph: Graph) -> list[int]:
    """Every doubly resolving set holds them: to others, a leaf is its neighbour plus one."""
    degrees = np.bincount(graph.edges.ravel(), minlength=len(graph))
    return [] if graph.directed else np.flatnonzero(degrees == 1).tolist()


def by_formula(graph: Graph, doubly: bool, job: Job) -> list[int] | None:
    """At each branch point, all of its legs but one. None unless it is a tree with equal edges."""
    if len(graph.edges) != len(graph.vertices) - 1 or graph.directed or graph.weighted:
        return None
    if not graph._is_connected(job):
        return None
    ends = leaves(graph)
    if doubly or len(ends) <= 2:
        return ends if doubly else ends[:1]
    neighbours: list[list[int]] = [[] for _ in graph.vertices]
    for u, v in graph.edges.tolist():
        neighbours[u].append(v)
        neighbours[v].append(u)
    spared: dict[int, int] = {}
    for leaf in ends:
        before, at = leaf, neighbours[leaf][0]
        while len(neighbours[at]) == 2:
            before, at = at, sum(neighbours[at]) - before
        spared[at] = leaf
    return sorted(set(ends) - set(spared.values()))
