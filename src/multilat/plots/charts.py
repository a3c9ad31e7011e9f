"""Charts of run times, of bounds and of an embedding."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from multilat._extras import require
from multilat.bounds.result import Dimension
from multilat.errors import InputError
from multilat.plots.figure import Axes, literal, new_axes

_MOST_CLASSES = 10


def plot_run_times(times: Mapping[str, Sequence[tuple[float, float]]], ax: Axes = None) -> Axes:
    """The paper's second figure: each method's (words, seconds) points, with a log-log fit."""
    ax = new_axes(8) if ax is None else ax
    for (method, points), marker in zip(times.items(), "os^Dv<>" * len(times), strict=False):
        data = np.array(points, dtype=float).reshape(-1, 2)
        if not (len(data) and np.isfinite(data).all() and (data > 0).all()):
            raise InputError(f"the sizes and times of {method} must be positive numbers")
        sizes, seconds = data.T
        (dots,) = ax.plot(sizes, seconds, marker, markersize=5, label=literal(method))
        if sizes.min() < sizes.max():
            slope, height = np.polyfit(np.log(sizes), np.log(seconds), 1)
            ends = np.array([sizes.min(), sizes.max()])
            ax.plot(ends, np.exp(height) * ends**slope, color=dots.get_color(), linewidth=1)
            dots.set_label(f"{literal(method)}, slope {slope:.2f}")
    ax.set(xscale="log", yscale="log", xlabel="words in the graph, $a^k$", ylabel="seconds a set")
    ax.legend(fontsize="small", loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    return ax


def plot_bounds(results: Iterable[Dimension], ax: Axes = None) -> Axes:
    """A band from the lower bound to the upper for each alphabet, with a dot where they meet."""
    ax = new_axes() if ax is None else ax
    ordered = sorted(results, key=lambda result: (result.a, result.k))
    for a in dict.fromkeys(result.a for result in ordered):
        k, lower, upper = np.array([(x.k, x.lower, x.upper) for x in ordered if x.a == a]).T
        (line,) = ax.plot(k, upper, linewidth=1.2, label=f"a = {a}")
        ax.fill_between(k, lower, upper, color=line.get_color(), alpha=0.18, linewidth=0)
        ax.plot(k[lower == upper], upper[lower == upper], "o", markersize=4, color=line.get_color())
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_locator(require("matplotlib.ticker", "plot").MaxNLocator(integer=True))
    what = "Smallest doubly resolving set" if any(x.doubly for x in ordered) else "Metric dimension"
    ax.set(xlabel="word length k", ylabel="landmarks", title=f"{what}: dots are exact values")
    ax.legend()
    return ax


def plot_map(vectors: ArrayLike, labels: Sequence[Any] | None = None, ax: Axes = None) -> Axes:
    """An embedding's first two principal components, coloured by label."""
    data = np.asarray(vectors, dtype=float)
    if data.ndim != 2 or min(data.shape) < 2:
        raise InputError("a map needs at least two vectors of at least two distances")
    if labels is not None and len(labels) != len(data):
        raise InputError(f"there are {len(labels)} labels for {len(data)} vectors")
    ax = new_axes() if ax is None else ax
    data = data - data.mean(axis=0)
    _, spread, directions = np.linalg.svd(data, full_matrices=False)
    points, shares = data @ directions[:2].T, spread**2 / max((spread**2).sum(), 1e-300)
    style = {"s": min(20, max(3, 20_000 / len(data))), "alpha": 0.6, "linewidths": 0}
    names = np.array([str(label) for label in ([""] * len(data) if labels is None else labels)])
    classes, counts = np.unique(names, return_counts=True)
    if len(classes) > _MOST_CLASSES:
        try:
            values = names.astype(float)
        except ValueError:
            raise InputError(
                f"labels must be numbers, or at most {_MOST_CLASSES} classes"
            ) from None
        ax.figure.colorbar(ax.scatter(*points.T, c=values, **style), ax=ax)
    else:
        for name in classes[np.argsort(-counts, kind="stable")]:
            ax.scatter(*points[names == name].T, label=literal(name), **style)
        if labels is not None:
            ax.legend(markerscale=2)
    ax.set_xlabel(f"first principal component ({shares[0]:.1%} of the variance)")
    ax.set_ylabel(f"second ({shares[1]:.1%})")
    return ax
