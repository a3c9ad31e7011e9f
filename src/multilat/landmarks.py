"""An ordered list of words of one length over one alphabet."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from multilat.alphabet import Alphabet, AlphabetLike, Codes, excerpt
from multilat.errors import InputError, LimitError

MAX_LENGTH = 1_000_000
MAX_LANDMARKS = 100_000
MAX_CELLS = 50_000_000


class Landmarks:
    """An immutable, ordered list of words. Nothing here says that they resolve: see `check`.

    The alphabet is never inferred, since a verdict depends on the symbols that no word uses.
    `origin` says how the set was obtained, and is saved with it.

    >>> landmarks = Landmarks(["02", "11"], alphabet=3)
    >>> len(landmarks), landmarks.k, landmarks.a
    (2, 2, 3)
    """

    def __init__(self, words: Iterable[str], alphabet: AlphabetLike, *, origin: str = "") -> None:
        if isinstance(words, str | bytes | os.PathLike):
            raise InputError("give a list of words; to read a file, use Landmarks.load")
        self._alphabet = Alphabet(alphabet)
        ordered = sorted(words) if isinstance(words, set | frozenset) else list(words)
        self._codes = encode_words(ordered, self._alphabet)
        self._codes.flags.writeable = False
        self._origin = origin

    @classmethod
    def from_codes(cls, codes: ArrayLike, alphabet: AlphabetLike, *, origin: str = "") -> Landmarks:
        """Landmarks from a two-dimensional array of symbol numbers, a word to a row."""
        self = cls.__new__(cls)
        self._alphabet = Alphabet(alphabet)
        array = np.asarray(codes)
        if array.ndim != 2 or array.size == 0 or array.dtype.kind not in "iub":
            raise InputError("codes must be a non-empty two-dimensional array of integers")
        check_shape(*array.shape)
        if array.min() < 0 or array.max() >= len(self._alphabet):
            raise InputError(f"codes must be from 0 to {len(self._alphabet) - 1}")
        self._codes = np.array(array, dtype=np.uint16, order="C")
        self._codes.flags.writeable = False
        self._origin = origin
        return self

    @classmethod
    def load(cls, path: str | os.PathLike[str], alphabet: AlphabetLike | None = None) -> Landmarks:
        """Read a landmarks file. `alphabet` may be left out if the file states it."""
        from multilat.files.landmarks import read_landmarks

        return read_landmarks(path, alphabet)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a landmarks file. It replaces any file there, whole or not at all."""
        from multilat.files.landmarks import write_landmarks

        write_landmarks(self, path)

    @property
    def alphabet(self) -> Alphabet:
        return self._alphabet

    @property
    def codes(self) -> Codes:
        """The symbol numbers, a word to a row. Read-only."""
        return self._codes

    @property
    def origin(self) -> str:
        return self._origin

    @property
    def k(self) -> int:
        """The length of a word."""
        return int(self._codes.shape[1])

    @property
    def a(self) -> int:
        """The number of symbols."""
        return len(self._alphabet.symbols)

    @cached_property
    def words(self) -> tuple[str, ...]:
        return tuple(self._alphabet.decode(row) for row in self._codes)

    def __len__(self) -> int:
        return len(self._codes)

    def __iter__(self) -> Iterator[str]:
        return iter(self.words)

    def __getitem__(self, index: int) -> str:
        return self.words[index]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Landmarks):
            return NotImplemented
        return self._alphabet == other._alphabet and np.array_equal(self._codes, other._codes)

    def __hash__(self) -> int:
        return hash((self._alphabet, self.k, self._codes.tobytes()))

    def __repr__(self) -> str:
        return f"<Landmarks: {len(self)} words of length {self.k} over {self._alphabet.name}>"

    # Pickles outlive releases, so they hold only plain values, under a version number.
    def __getstate__(self) -> tuple[int, tuple[str, ...], str, str]:
        return 1, self.words, self._alphabet.name, self._origin

    def __setstate__(self, state: tuple[int, tuple[str, ...], str, str]) -> None:
        if state[0] != 1:
            raise InputError("these landmarks were pickled by a newer multilat")
        Landmarks.__init__(self, state[1], state[2], origin=state[3])


def check_length(k: int) -> int:
    """Refuse what is no word length."""
    if isinstance(k, bool) or not isinstance(k, int | np.integer) or k < 1:
        raise InputError(f"the word length k must be a whole number from 1 up, not {k!r}")
    check_shape(1, int(k))
    return int(k)


def check_shape(size: int, k: int) -> None:
    """Refuse a set that is past the package's limits."""
    for value, limit, what in (
        (k, MAX_LENGTH, "symbols in a word"),
        (size, MAX_LANDMARKS, "landmarks"),
        (size * k, MAX_CELLS, "symbols in all the landmarks"),
    ):
        if value > limit:
            raise LimitError(f"{value:,} {what} is past the limit of {limit:,}")


def encode_words(
    words: Sequence[str],
    alphabet: Alphabet,
    source: str | None = None,
    lines: Sequence[int] | None = None,
) -> Codes:
    """Encode words of one length. An error names the word's line, or else its number."""

    def fault(index: int, message: str) -> InputError:
        if lines is None:
            return InputError(f"word {index + 1}: {message}", source)
        return InputError(message, source, lines[index])

    if not words:
        raise InputError("there are no words", source)
    check_shape(len(words), 1)
    rows = []
    for index, word in enumerate(words):
        if not isinstance(word, str):
            raise fault(index, f"a word must be text, not {type(word).__name__}")
        try:
            rows.append(alphabet.encode(word))
        except InputError as error:
            raise fault(index, error.message) from None
    k = Counter(map(len, rows)).most_common(1)[0][0]
    for index, row in enumerate(rows):
        if len(row) == 0:
            raise fault(index, "the word is empty")
        if len(row) != k:
            message = f"{excerpt(words[index])} has length {len(row)}, but others have length {k}"
            raise fault(index, message)
    check_shape(len(rows), k)
    return np.array(rows)
