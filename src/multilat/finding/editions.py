"""The landmarks that a word length stands for, in each edition of the catalogue."""

from __future__ import annotations

from multilat.alphabet import Alphabet, AlphabetLike
from multilat.errors import InputError
from multilat.finding.catalogue import EDITIONS
from multilat.finding.recipes import LONGEST_JOIN, best_known, known_size
from multilat.landmarks import Landmarks
from multilat.limits import check_length


def default_landmarks(k: int, alphabet: AlphabetLike, *, edition: int = 1) -> Landmarks:
    """The resolving set that `multilat embed -k K` uses. It is the same in every release.

    A later `edition` has a smaller set, or else the same one. So a width tells the edition.

    >>> len(default_landmarks(150, "dna")), len(default_landmarks(150, "dna", edition=2))
    (164, 96)
    """
    k, symbols = check_length(k), Alphabet(alphabet)
    edition = check_edition(edition)
    size = default_size(k, len(symbols), edition)
    while edition > 1 and k <= LONGEST_JOIN and default_size(k, len(symbols), edition - 1) == size:
        edition -= 1
    return best_known(k, symbols, edition=edition)


def default_size(k: int, a: int, edition: int) -> int:
    return known_size(k, a, edition=edition)[0]


def check_edition(edition: int) -> int:
    if isinstance(edition, bool) or edition not in EDITIONS:
        raise InputError(f"the edition must be {' or '.join(map(str, EDITIONS))}, not {edition!r}")
    return int(edition)
