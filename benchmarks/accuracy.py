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
from sklearn.linear_model import Ridge
from sklearn.metrics import roc_auc_score
from sklearn.model_selection import StratifiedKFold
from sklearn.neighbors import NearestNeighbors
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer, OneHotEncoder
from sklearn.svm import LinearSVC

from common import RANDOM, publish, require, run, seconds, spread, timed
from datasets import ROOT, SHARED, named_set
from multilat import Alphabet, Landmarks, check, default_landmarks
from multilat.sklearn import LandmarkEmbedder

Data = tuple[np.ndarray, np.ndarray]


def _load(name: str, word: int, label: int) -> Data:
    rows = [
        line.replace(" ", "").split(",")
        for line in (SHARED / "sequences" / name).read_text().splitlines()
    ]
    return np.array([row[word] for row in rows]), np.array([row[label] for row in rows])


def _splice() -> Data:
    words, labels = _load("splice.data", 2, 0)
    plain = [set(word) <= set("ACGT") for word in words]
    words, first = np.unique(words[plain], return_index=True)  # A repeat would leak between folds.
    return words, labels[plain][first]


def _one_hot(k: int) -> Any:
    columns = FunctionTransformer(lambda words: words.view("U1").reshape(-1, k))
    return make_pipeline(columns, OneHotEncoder(handle_unknown="ignore"))


def _encodings(k: int, alphabet: str, sizes: tuple[int, ...]) -> Iterator[tuple[str, Any]]:
    yield "one-hot", _one_hot(k)
    yield "2-mer counts", CountVectorizer(analyzer="char", ngram_range=(2, 2))
    if k == 8:
        yield "the paper's 77", LandmarkEmbedder(landmarks=named_set("protein-8-77"))
    yield "edition 1", LandmarkEmbedder(alphabet)
    yield "edition 2", LandmarkEmbedder(alphabet, edition=2)
    for size in (len(default_landmarks(k, alphabet, edition=2)), *sizes):
        yield "chosen with labels", LandmarkEmbedder(alphabet, n_components=size)


def _dense(features: Any) -> np.ndarray:
    return features.toarray() if hasattr(features, "toarray") else features


def _scores(encoder: Any, train: Data, tests: list[Data]) -> tuple[int, float, list[float]]:
    """The width, the seconds of fitting, and each model's score on each test set."""
    time, features = timed(lambda: encoder.fit_transform(*train))
    if isinstance(encoder, LandmarkEmbedder):
        require(check(encoder.landmarks_, time_limit=120), "chosen landmarks")
    scores, centre = [], _dense(features).mean(axis=0)
    for model in (LinearSVC(C=0.05), RandomForestClassifier(200, random_state=0, n_jobs=1)):
        model.fit(_dense(features) - centre, train[1])
        for words, labels in tests:
            x = _dense(encoder.transform(words)) - centre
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
        (
            "one-hot",
            "2-mer counts",
            "edition 1",
            "edition 2",
            "chosen with labels",
            "the paper's 77",
        )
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

    (words, labels), points = _splice(), []
    folds = list(StratifiedKFold(3, shuffle=True, random_state=0).split(words, labels))
    for name, encoder in _encodings(60, "dna", (56, 64, 80)):
        runs = [_scores(encoder, (words[x], labels[x]), [(words[y], labels[y])]) for x, y in folds]
        points.append((name, runs[0][0], *map(mean, zip(*(each[2] for each in runs), strict=True))))
    rows = [(name, width, f"{svm:.3f}", f"{forest:.3f}") for name, width, svm, forest in points]
    publish("splice", ("Features", "Columns", "SVM", "Forest"), rows, "features")
    _draw(right, points, f"Splice junctions: {len(words):,} distinct 60-mers", "accuracy")
    figure.savefig(ROOT / ("docs/pictures" if "--write" in sys.argv else "build") / "accuracy.png")


def numeric() -> None:
    """R² of ridge regression on a sum of a random term for each column's symbol, with noise."""
    rows = []
    for k, alphabet, size in ((9, "protein", 60), (30, "dna", 40)):
        a, runs = len(Alphabet(alphabet)), []
        for _ in range(3):
            codes = RANDOM.choice(a, size=(5000, k), p=RANDOM.dirichlet([5] * a))
            terms = RANDOM.normal(size=(k, a)) * RANDOM.exponential(size=(k, 1))
            y = terms[range(k), codes].sum(axis=1)
            y += RANDOM.normal(size=len(y)) * 0.6 * y.std()
            words = np.array(Landmarks.from_codes(codes, alphabet).words)
            runs.append(
                [
                    make_pipeline(encoder, Ridge(10))
                    .fit(words[:3500], y[:3500])
                    .score(words[3500:], y[3500:])
                    for encoder in (_one_hot(k), LandmarkEmbedder(alphabet, n_components=size))
                ]
            )
        hot, chosen = np.array(runs).T
        cells = (spread(each, "{:.3f}".format) for each in (hot, chosen, hot - chosen))
        rows.append((f"{alphabet}, k = {k}", f"{k * a}, {size}", *cells))
    publish("numeric", ("Words", "Columns", "One-hot", "Chosen", "Loss"), rows, "features")


def neighbours() -> None:
    """The share of each word's ten nearest vectors that are as near as its ten nearest words."""
    rows = []
    for name, words, alphabet in (
        ("HIV-1 protease", np.unique(_load("schillingData.txt", 0, 1)[0]), "protein"),
        ("Splice junctions", _splice()[0], "dna"),
    ):
        codes, shares = Landmarks(list(words), alphabet).codes, []
        apart = np.array([(codes != word).sum(axis=1) for word in codes])
        near = apart <= np.sort(apart)[:, 10:11]
        for edition in (1, 2):
            vectors = LandmarkEmbedder(alphabet, edition=edition).fit_transform(words)
            found = NearestNeighbors(n_neighbors=10).fit(vectors).kneighbors()[1]
            shares.append(f"{np.take_along_axis(near, found, axis=1).mean():.0%}")
        rows.append((name, *shares))
    publish("neighbours", ("Words", "Edition 1", "Edition 2"), rows, "features")


if __name__ == "__main__":
    run(accuracy, numeric, neighbours)
