"""Accuracy against width, on the HIV-1 protease and splice-junction data."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from statistics import mean
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from sklearn.ensemble import RandomForestClassifier
from sklearn.feature_extraction.text import CountVectorizer
from sklearn.metrics import roc_auc_score
from sklearn.model_selection import StratifiedKFold
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer, OneHotEncoder
from sklearn.svm import LinearSVC

from common import publish, require, run, seconds, timed
from datasets import ROOT, SHARED, named_set
from multilat import check, default_landmarks
from multilat.sklearn import LandmarkEmbedder

Data = tuple[np.ndarray, np.ndarray]


def _load(name: str, word: int, label: int) -> Data:
    rows = [
        line.replace(" ", "").split(",")
        for line in (SHARED / "sequences" / name).read_text().splitlines()
    ]
    return np.array([row[word] for row in rows]), np.array([row[label] for row in rows])


def _encodings(k: int, alphabet: str, sizes: tuple[int, ...]) -> Iterator[tuple[str, Any]]:
    columns = FunctionTransformer(lambda words: words.view("U1").reshape(-1, k))
    yield "one-hot", make_pipeline(columns, OneHotEncoder(handle_unknown="ignore"))
    yield "2-mer counts", CountVectorizer(analyzer="char", ngram_range=(2, 2))
    if k == 8:
        yield "the paper's 77", LandmarkEmbedder(landmarks=named_set("protein-8-77"))
    yield "default landmarks", LandmarkEmbedder(alphabet)
    for size in (len(default_landmarks(k, alphabet)), *sizes):
        yield "chosen with labels", LandmarkEmbedder(alphabet, n_components=size)


def _scores(encoder: Any, train: Data, tests: list[Data]) -> tuple[int, float, list[float]]:
    """The width, the seconds of fitting, and each model's score on each test set."""
    time, features = timed(lambda: encoder.fit_transform(*train))
    if isinstance(encoder, LandmarkEmbedder):
        require(check(encoder.landmarks_, time_limit=120), "chosen landmarks")
    scores = []
    for model in (LinearSVC(C=0.05), RandomForestClassifier(200, random_state=0, n_jobs=1)):
        model.fit(features, train[1])
        for words, labels in tests:
            x = encoder.transform(words)
            if len(model.classes_) > 2:
                scores.append(model.score(x, labels))
            else:
                ranks = (
                    model.decision_function(x)
                    if isinstance(model, LinearSVC)
                    else model.predict_proba(x)[:, 1]
                )
                scores.append(roc_auc_score(labels, ranks))
    return features.shape[1], time, scores


def _draw(ax: Any, rows: list[tuple[str, int, float, float]], title: str, measure: str) -> None:
    for colour, name in enumerate(
        ("one-hot", "2-mer counts", "default landmarks", "chosen with labels", "the paper's 77")
    ):
        if points := [row[1:] for row in rows if row[0] == name]:
            widths, linear, forest = zip(*points, strict=True)
            ax.plot(widths, linear, "o-", color=f"C{colour}", label=name)
            ax.plot(widths, forest, "^:", color=f"C{colour}", markerfacecolor="none")
    ax.set(title=title, xlabel="columns (circles: linear SVM; triangles: forest)", ylabel=measure)
    ax.legend(fontsize="small")


def accuracy() -> None:
    figure = Figure((10, 4.2), layout="constrained")
    left, right = figure.subplots(1, 2)
    train, *tests = (_load(f"{name}Data.txt", 0, 1) for name in ("schilling", "746", "1625"))
    rows, points = [], []
    for name, encoder in _encodings(8, "protein", (61, 77)):
        width, time, scores = _scores(encoder, train, tests)
        rows.append((name, width, *(f"{score:.3f}" for score in scores), seconds(time)))
        points.append((name, width, scores[0], scores[2]))
    header = (
        "Features",
        "Columns",
        "SVM on 746",
        "SVM on 1625",
        "Forest on 746",
        "Forest on 1625",
        "Fitting",
    )
    publish("hiv", header, rows, "features")
    _draw(left, points, "HIV-1 protease: Schilling to 746", "AUC")

    words, labels = _load("splice.data", 2, 0)
    plain = [set(word) <= set("ACGT") for word in words]
    words, first = np.unique(words[plain], return_index=True)  # A repeat would leak between folds.
    labels, points = labels[plain][first], []
    folds = list(StratifiedKFold(3, shuffle=True, random_state=0).split(words, labels))
    for name, encoder in _encodings(60, "dna", (90, 120)):
        runs = [_scores(encoder, (words[x], labels[x]), [(words[y], labels[y])]) for x, y in folds]
        points.append((name, runs[0][0], *map(mean, zip(*(each[2] for each in runs), strict=True))))
    rows = [(name, width, f"{svm:.3f}", f"{forest:.3f}") for name, width, svm, forest in points]
    publish("splice", ("Features", "Columns", "SVM", "Forest"), rows, "features")
    _draw(right, points, f"Splice junctions: {len(words):,} distinct 60-mers", "accuracy")
    figure.savefig(ROOT / ("docs/pictures" if "--write" in sys.argv else "build") / "accuracy.png")


if __name__ == "__main__":
    run(accuracy)
