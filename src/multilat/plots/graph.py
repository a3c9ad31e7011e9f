"""A small Hamming graph with its landmarks: the paper's first figure."""

from __future__ import annotations

import numpy as np

from multilat._extras import require
from multilat.checking.api import check
from multilat.errors import LimitError
from multilat.landmarks import Landmarks
from multilat.plots.figure import Axes, literal, new_axes

MOST_WORDS = 256


def plot_graph(landmarks: Landmarks, ax: Axes = None) -> Axes:
    """Draw every word and edge. Landmarks are filled, and a witness, if there is one, is ringed."""
    k, a = landmarks.k, landmarks.a
    if a ** min(k, 20) > MOST_WORDS:
        raise LimitError(f"a picture has room for {MOST_WORDS} words, and H({k},{a}) has more")
    ax = new_axes(7, 7) if ax is None else ax
    codes = np.indices((a,) * k).reshape(k, -1).T
    words = [landmarks.alphabet.decode(code) for code in codes]
    points = _layout(codes, a)
    edges = np.argwhere(np.triu((codes[:, None] != codes).sum(axis=2) == 1))
    lines = require("matplotlib.collections", "plot").LineCollection
    ax.add_collection(lines(points[edges], colors="0.75", linewidths=0.7, zorder=1))

    witness = check(landmarks).witness or ()
    size = min(900, 20_000 / len(words))
    chosen, confused = np.isin(words, landmarks.words), np.isin(words, witness)
    ax.scatter(*points[~chosen].T, size, "white", edgecolors="0.4", zorder=2)
    ax.scatter(*points[chosen].T, size, "#9ecae1", edgecolors="#08519c", zorder=2, label="landmark")
    if witness:
        label = literal(f"witness: {' and '.join(witness)} have the same distances")
        ring = {"edgecolors": "#d95f02", "linewidths": 2.5, "zorder": 3}
        ax.scatter(*points[confused].T, 1.4 * size, "none", label=label, **ring)
    font = min(11, 1.2 * size**0.5 / max(map(len, words)))
    for point, word in zip(points, words, strict=True):
        ax.text(*point, literal(word), ha="center", va="center", fontsize=font, zorder=4)
    verdict = "do not resolve" if witness else "resolve"
    ax.set(title=f"{len(landmarks)} landmarks {verdict} H({k},{a})", aspect="equal")
    ax.legend(
        loc="upper center", bbox_to_anchor=(0.5, 0), frameon=False, markerscale=12 / size**0.5
    )
    ax.margins(0.08)
    ax.set_axis_off()
    return ax


def _layout(codes: np.ndarray, a: int) -> np.ndarray:
    """Each column is a regular polygon, smaller than the one before and a little turned."""
    columns = np.arange(codes.shape[1])
    if a == 2:
        steps = np.exp(0.5j * np.pi * columns + 0.25j * (columns // 2)) * 0.42 ** (columns // 2)
    else:
        steps = 1j * np.exp(0.35j * columns) * (1.2 / a if a > 3 else 0.42) ** columns
    points = (np.exp(2j * np.pi * codes / a) * steps).sum(axis=1)
    return np.stack([points.real, points.imag], axis=1)
