"""Taking each word or its reverse complement, whichever comes first in the dictionary."""

from __future__ import annotations

from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from multilat import _core
from multilat.alphabet import Alphabet
from multilat.embedding.batches import Symbols, Words
from multilat.errors import InputError


def require_bases(alphabet: Alphabet) -> None:
    if (
        set("".join(alphabet.symbols).upper()) - set("N-") not in (set("ACGT"), set("ACGU"))
        or alphabet.spaced
    ):
        raise InputError(f"reverse complements need the alphabet dna or rna, not {alphabet}")


@cache
def _tables(alphabet: Alphabet) -> tuple[NDArray[np.uint8], NDArray[np.uint8]]:
    """Each symbol's complement, and its letter. N and a gap are their own complements."""
    letters = "".join(alphabet.symbols).upper()
    plain = letters.replace("U", "T")
    complements = np.arange(256, dtype=np.uint8)
    complements[: len(plain)] = list(
        map(plain.index, plain.translate(str.maketrans("ACGT", "TGCA")))
    )
    return complements, np.frombuffer(letters.encode().ljust(256), np.uint8)


def canonical(
    symbols: Symbols, starts: NDArray[Any], lengths: NDArray[Any] | int, alphabet: Alphabet
) -> tuple[Symbols, NDArray[Any]]:
    """Both strands, and where each word or its reverse complement starts in them."""
    complements, letters = _tables(alphabet)
    both = np.concatenate([symbols, _core.translate(symbols[::-1].copy(), complements)])
    mirrored = (len(both) - lengths - starts).astype(starts.dtype)
    keys = _core.translate(both, letters)
    turned = np.zeros(len(starts), dtype=bool)
    rows: Any = slice(None)
    for column in range((int(np.max(lengths, initial=0)) + 1) // 2):
        ahead, behind = (keys.take(each[rows] + column, mode="clip") for each in (starts, mirrored))
        turned[rows], tied = behind < ahead, ahead == behind
        if not len(rows := np.flatnonzero(tied) if column == 0 else rows[tied]):
            break
    return both, np.where(turned, mirrored, starts)


def turned(words: Words, alphabet: Alphabet) -> Words:
    return Words(*canonical(words.symbols, words.starts, words.k, alphabet), words.k)
