"""A scikit-learn transformer from words to their distances from landmarks."""

from __future__ import annotations

import os
from numbers import Integral
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from multilat._extras import require
from multilat.alphabet import Alphabet, AlphabetLike, Codes
from multilat.decoding import decode
from multilat.embedding import inputs, supervised
from multilat.embedding.api import embed
from multilat.errors import InputError
from multilat.files.vectors.naming import feature_names
from multilat.finding.editions import default_landmarks, default_size
from multilat.finding.proved import ensure_resolving
from multilat.jobs.job import Job
from multilat.landmarks import Landmarks

if not TYPE_CHECKING:
    require("sklearn", "sklearn")

from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils import check_consistent_length, check_random_state
from sklearn.utils.multiclass import type_of_target
from sklearn.utils.validation import check_is_fitted

__all__ = ["LandmarkEmbedder"]

_VERSION = 2  # Of the pickled state.


class LandmarkEmbedder(TransformerMixin, BaseEstimator):  # type: ignore[misc]
    """Turns words into vectors that lose nothing: their distances to landmarks that resolve.

    X is one column of words, or k columns of symbols.

    Parameters
    ----------
    alphabet : as for `Landmarks`. It may be left out if `landmarks` carries one.
    landmarks : `Landmarks`, a list of words or a path. By default, `default_landmarks`.
    n_components : int, optional. `fit(X, y)` then chooses this many landmarks to suit y, by
        renaming the symbols of `landmarks` and adding words. They still resolve.
    target : "classes", "numeric", or "auto", which takes up to 20 whole values for classes.
    check : whether given landmarks that do not resolve are refused.
    dtype : of the output.
    random_state : seeds the choice of landmarks.
    n_jobs : threads. None is 1, and −1 is all cores.
    edition : of the default landmarks. None is 1, unless `n_components` is too small for that.

    Attributes
    ----------
    landmarks_ : the `Landmarks` in use.

    >>> embedder = LandmarkEmbedder(alphabet="dna").fit(["ACGT", "TTGA"])
    >>> embedder.inverse_transform(embedder.transform(["gatc"])).tolist()
    ['GATC']
    """

    def __init__(
        self,
        alphabet: AlphabetLike | None = None,
        landmarks: Any = None,
        n_components: int | None = None,
        *,
        target: str = "auto",
        check: bool = True,
        dtype: Any = np.float64,
        random_state: Any = 0,
        n_jobs: int | None = None,
        edition: int | None = None,
    ) -> None:
        self.alphabet = alphabet
        self.landmarks = landmarks
        self.n_components = n_components
        self.target = target
        self.check = check
        self.dtype = dtype
        self.random_state = random_state
        self.n_jobs = n_jobs
        self.edition = edition

    def fit(self, X: Any, y: Any = None) -> Self:
        given = self._given()
        spec = self.alphabet if given is None else given.alphabet
        if spec is None:
            raise InputError("give an alphabet, such as LandmarkEmbedder(alphabet='protein')")
        alphabet = Alphabet(spec)
        column = inputs.as_column(X, alphabet)
        if len(column) == 0:
            raise InputError("there are no words to fit")
        codes = _codes(column, None if given is None else given.k, alphabet)
        landmarks = self._default(codes.shape[1], alphabet) if given is None else given
        if self.check:
            ensure_resolving(landmarks, Job(self._threads), "check=False")
        if (
            np.dtype(self.dtype).kind not in "iuf"
            or np.array(landmarks.k).astype(self.dtype) != landmarks.k
        ):
            raise InputError(
                f"the dtype {np.dtype(self.dtype)} cannot hold distances up to {landmarks.k}"
            )
        if self.n_components is not None:
            landmarks = self._chosen(landmarks, codes, y)
        self.landmarks_, self._resolving = landmarks, bool(self.check)
        self._flat = _width(X) is None
        self.n_features_in_ = _width(X) or 1
        if (names := _names(X)) is not None:
            self.feature_names_in_ = names
        elif hasattr(self, "feature_names_in_"):
            del self.feature_names_in_
        return self

    def transform(self, X: Any) -> np.ndarray:
        check_is_fitted(self)
        if (width := _width(X) or 1) != self.n_features_in_:
            raise InputError(
                f"X has {width} features, but LandmarkEmbedder is expecting "
                f"{self.n_features_in_} features as input"
            )
        self._check_names(_names(X))
        return embed(X, self.landmarks_, check=False, threads=self._threads).astype(self.dtype)

    def inverse_transform(self, X: Any) -> np.ndarray:
        """The words, laid out as they were in `fit`."""
        check_is_fitted(self)
        landmarks = self.landmarks_
        words = decode(X, landmarks, check=self._resolving, threads=self._threads)
        if self.n_features_in_ > 1:
            cells = map(str.split if landmarks.alphabet.spaced else list, words)
            return np.array(list(cells), dtype=object).reshape(-1, landmarks.k)
        return np.array(words, dtype=object).reshape((-1,) if self._flat else (-1, 1))

    def get_feature_names_out(self, input_features: Any = None) -> np.ndarray:
        """The landmarks' words."""
        check_is_fitted(self)
        if input_features is not None:
            self._check_names(input_features)
            if len(input_features) != self.n_features_in_:
                raise InputError(
                    f"input_features should have length equal to {self.n_features_in_}"
                )
        return np.array(feature_names(self.landmarks_), dtype=object)

    @property
    def _threads(self) -> int | None:
        return None if self.n_jobs == -1 else self.n_jobs or 1

    def _given(self) -> Landmarks | None:
        given = self.landmarks
        if isinstance(given, str | os.PathLike):
            return Landmarks.load(given, self.alphabet)
        if isinstance(given, Landmarks):
            if self.alphabet is not None and Alphabet(self.alphabet) != given.alphabet:
                raise InputError(f"the landmarks are over {given.alphabet}, not {self.alphabet}")
            return given
        return None if given is None or self.alphabet is None else Landmarks(given, self.alphabet)

    def _default(self, k: int, alphabet: Alphabet) -> Landmarks:
        edition = self.edition
        if edition is None:
            size = self.n_components
            narrow = isinstance(size, Integral) and int(size) < default_size(k, len(alphabet), 1)
            edition = 2 if narrow else 1
        return default_landmarks(k, alphabet, edition=edition)

    def _chosen(self, base: Landmarks, codes: Codes, y: Any) -> Landmarks:
        size, most = self.n_components, min(base.a ** min(base.k, 20), 10 * base.k * base.a)
        if not isinstance(size, Integral) or not len(base) <= int(size) <= most:
            raise InputError(
                f"n_components must be from {len(base)}, the size of the resolving set that it "
                f"builds on, to {most}; not {size!r}"
            )
        if self.target not in ("auto", "classes", "numeric"):
            raise InputError(f"target must be auto, classes or numeric, not {self.target!r}")
        if y is None:
            raise InputError("n_components requires y to be passed, but the target y is None")
        y = np.asarray(y)
        y = y[:, 0] if y.shape[1:] == (1,) else y
        check_consistent_length(codes, y)
        numeric = self.target == "numeric"
        if self.target == "auto" and y.dtype.kind in "iufb":
            numeric = len(np.unique(y)) > 20 or type_of_target(y) not in ("binary", "multiclass")
        seed = int(check_random_state(self.random_state).randint(2**31))
        weights = supervised.one_hot_weights(codes, base.a, y, numeric, seed)
        chosen = supervised.fit_landmarks(base.codes, int(size), weights, seed)
        origin = f"chosen with labels, from {base.origin or f'{len(base)} given words'}"
        return Landmarks.from_codes(chosen, base.alphabet, origin=origin)._hinted(base._hint)

    def _check_names(self, names: Any) -> None:
        fitted = getattr(self, "feature_names_in_", None)
        if names is not None and fitted is not None and list(names) != list(fitted):
            raise InputError(
                f"the feature names should match those passed during fit: {list(fitted)}"
            )

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.string = tags.input_tags.one_d_array = True
        tags.input_tags.two_d_array = False  # To scikit-learn's checks, that means real numbers.
        tags.target_tags.required = self.n_components is not None
        tags.transformer_tags.preserves_dtype = []
        return tags

    def __getstate__(self) -> dict[str, Any]:
        return {**super().__getstate__(), "_multilat_version": _VERSION}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state.pop("_multilat_version") > _VERSION:
            raise InputError("this LandmarkEmbedder was pickled by a newer multilat")
        super().__setstate__({"edition": None, **state})


def _codes(column: inputs.Column, k: int | None, alphabet: Alphabet) -> Codes:
    def reject(index: int, fault: str) -> None:
        raise InputError(f"word {index + 1}: {fault}")

    if k is None:
        texts = [text.strip() for text in inputs.texts_of(column[:101], 0, alphabet) if text]
        lengths = [len(text.split() if alphabet.spaced else text) for text in texts]
        k = max(lengths or [1], key=lengths.count) or 1
    return (
        inputs.read_words(column, range(len(column)), k, alphabet, reject).codes().astype(np.uint16)
    )


def _width(X: Any) -> int | None:
    """The number of columns, or None for a flat list."""
    shape = getattr(X, "shape", None)
    if (
        shape is None
        and isinstance(X, list | tuple)
        and X
        and isinstance(X[0], list | tuple | np.ndarray)
    ):
        return len(X[0])
    return int(shape[1]) if shape is not None and len(shape) == 2 else None


def _names(X: Any) -> np.ndarray | None:
    names = list(getattr(X, "column_names", getattr(X, "columns", ())))
    return (
        np.array(names, dtype=object) if names and all(isinstance(x, str) for x in names) else None
    )
