import pickle

import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone
from sklearn.compose import ColumnTransformer
from sklearn.exceptions import NotFittedError
from sklearn.linear_model import LogisticRegression, Ridge
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.utils import estimator_checks

import oracle
from helpers import random_set
from multilat import InputError, Landmarks, check, default_landmarks, embed
from multilat.sklearn import LandmarkEmbedder

CODES = random_set(600, 5, 20).codes
WORDS = np.array(Landmarks.from_codes(CODES, "protein").words)
SCORE = np.random.default_rng(1).normal(size=(5, 20))[np.arange(5), CODES].sum(axis=1)


@pytest.mark.parametrize(
    "name",
    [
        "check_estimator_cloneable",
        "check_estimator_repr",
        "check_estimator_tags_renamed",
        "check_valid_tag_types",
        "check_no_attributes_set_in_init",
        "check_do_not_raise_errors_in_init_or_set_params",
        "check_parameters_default_constructible",
        "check_get_params_invariance",
        "check_set_params",
        "check_mixin_order",
        "check_transformers_unfitted",
    ],
)
def test_the_checks_that_need_no_real_numbers(name):
    getattr(estimator_checks, name)("LandmarkEmbedder", LandmarkEmbedder("dna"))


@pytest.mark.parametrize(
    "X", [WORDS, WORDS[:, None], pd.DataFrame({"w": WORDS}), WORDS.view("U1").reshape(-1, 5)]
)
def test_layouts_transform_and_come_back(X):
    embedder = LandmarkEmbedder("protein")
    with pytest.raises(NotFittedError):
        embedder.transform(X)
    vectors = embedder.fit_transform(X)
    assert vectors[0].tolist() == list(oracle.distances(WORDS[0], default_landmarks(5, "protein")))
    revived = pickle.loads(pickle.dumps(embedder))
    assert revived.inverse_transform(vectors).tolist() == np.asarray(X).tolist()


def test_in_a_column_transformer_and_a_grid_search():
    table = pd.DataFrame({"peptide": WORDS, "mass": SCORE}, index=np.arange(600) + 7)
    columns = ColumnTransformer([("words", LandmarkEmbedder("protein"), ["peptide"])])
    out = clone(columns).set_output(transform="pandas").fit_transform(table)
    assert list(out) == [f"words__{word}" for word in default_landmarks(5, "protein")]
    assert out.index.equals(table.index)
    grid = {"columntransformer__words__n_components": [None, 45]}
    search = GridSearchCV(make_pipeline(columns, LogisticRegression(max_iter=500)), grid, cv=2)
    assert list(search.fit(table, SCORE > 0).best_params_.values()) == [45]


@pytest.mark.parametrize(
    "y", [SCORE, SCORE > 0, np.array(["low", "mid", "high"])[np.digitize(SCORE, [-1, 1])]]
)
@pytest.mark.parametrize("extra", [0, 9])
def test_chosen_landmarks_resolve_and_suit_the_task(y, extra):
    size = len(default_landmarks(5, "protein")) + extra

    def accuracy(embedder):
        features = embedder.fit(WORDS[:400], y[:400]).transform(WORDS)
        return Ridge().fit(features[:400], SCORE[:400]).score(features[400:], SCORE[400:])

    chosen = LandmarkEmbedder("protein", n_components=size)
    assert accuracy(chosen) > accuracy(LandmarkEmbedder("protein")) + 0.15
    assert len(set(chosen.landmarks_)) == size and check(chosen.landmarks_)
    assert clone(chosen).fit(WORDS[:400], y[:400]).landmarks_ == chosen.landmarks_


@pytest.mark.parametrize(
    ("options", "X", "message"),
    [
        ({}, ["AC"], "alphabet"),
        ({"alphabet": "dna"}, ["ACG", "AC", "ACT"], "word 2"),
        ({"alphabet": "dna", "n_components": 2}, ["AC"], "from 4"),
        ({"alphabet": "dna", "n_components": 5}, ["AC"], "requires y"),
        ({"alphabet": 3, "landmarks": ["02", "11"]}, ["00"], "confuse"),
        ({"alphabet": "dna", "dtype": "uint8"}, ["A" * 300], "cannot hold"),
    ],
)
def test_bad_fits_are_refused(options, X, message):
    with pytest.raises(InputError, match=message):
        LandmarkEmbedder(**options).fit(X)


def test_reordered_columns_are_refused():
    table = pd.DataFrame({"p1": ["A"], "p2": ["C"]})
    with pytest.raises(InputError, match="feature names"):
        LandmarkEmbedder("dna").fit(table).transform(table[["p2", "p1"]])


@pytest.mark.parametrize(("k", "a", "extra"), [(60, 4, 30), (300, 2, 5), (15, 20, 20)])
def test_long_chosen_landmarks_are_still_checked_and_decoded_by_blocks(k, a, extra):
    X = random_set(60, k, a)
    embedder = LandmarkEmbedder(a, n_components=len(default_landmarks(k, a)) + extra)
    vectors = embedder.fit_transform(X.words, X.codes[:, 0] < a / 2)
    assert check(embedder.landmarks_, time_limit=60).method == "blocks"
    assert tuple(embedder.inverse_transform(vectors)) == X.words


def test_n_components_may_go_as_low_as_the_second_edition():
    random = np.random.default_rng(0)
    words = ["".join(random.choice(list("ACGT"), 60)) for _ in range(60)]
    labels, least = (
        [word[7] in "AC" for word in words],
        len(default_landmarks(60, "dna", edition=2)),
    )
    assert LandmarkEmbedder("dna").fit(words).landmarks_ == default_landmarks(60, "dna")
    assert LandmarkEmbedder("dna", edition=2).fit_transform(words).shape == (60, least)
    for size in (least, least + 5):
        embedder = LandmarkEmbedder("dna", n_components=size).fit(words, labels)
        assert check(Landmarks(list(embedder.landmarks_), "dna"), time_limit=60)
        assert embedder.inverse_transform(embedder.transform(words)).tolist() == words
    with pytest.raises(InputError, match=f"must be from {least}"):
        LandmarkEmbedder("dna", n_components=least - 1).fit(words, labels)


def test_landmarks_that_are_put_in_after_fitting_are_checked():
    embedder = LandmarkEmbedder(3).fit(["00", "12"])
    embedder.landmarks_ = weak = Landmarks(["02", "11"], 3)
    for call in (lambda: embedder.inverse_transform([[1, 2]]), lambda: embed(["00"], weak)):
        with pytest.raises(InputError, match="do not resolve"):
            call()


def test_an_iterator_loses_no_row():
    assert len(LandmarkEmbedder("dna", n_jobs=-2).fit_transform(iter(["ACGT", "TTGA"]))) == 2


def test_a_float_that_would_round_is_refused():
    with pytest.raises(InputError, match="float16 cannot hold"):
        LandmarkEmbedder("binary", dtype=np.float16, edition=2).fit(["0" * 4096])


@pytest.mark.parametrize(
    ("y", "message"),
    [
        ([1] * 4, "only one class"),
        ([0.5, np.nan, 1, 2], "nan for word 2"),
        (["a", None, "b", "a"], "None for word 2"),
        ([0, 1], "inconsistent"),
    ],
)
def test_bad_labels_are_named(y, message):
    with pytest.raises(InputError, match=message):
        LandmarkEmbedder("dna", n_components=5).fit(["AC", "AG", "TC", "TT"], y)


def test_labels_may_be_objects():
    y = np.arange(30) / 7
    first, second = (
        LandmarkEmbedder("protein", n_components=40).fit(WORDS[:30], x)
        for x in (y, y.astype(object))
    )
    assert first.landmarks_ == second.landmarks_
