"""The landmarks that a word length stands for."""

from __future__ import annotations

from multilat.alphabet import Alphabet, AlphabetLike
from multilat.finding.proved import vouched
from multilat.finding.recipes import best_known
from multilat.landmarks import Landmarks
from multilat.limits import check_length


def default_landmarks(k: int, alphabet: AlphabetLike) -> Landmarks:
    """The resolving set that `multilat embed -k K` uses. It is the same in every release.

    >>> len(default_landmarks(3, "protein"))
    30
    """
    return vouched(best_known(check_length(k), Alphabet(alphabet), edition=1))
