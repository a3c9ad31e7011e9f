"""Batches of words, as places in an array of symbol numbers."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from multilat import _core
from multilat.alphabet import FOREIGN, Alphabet, excerpt
from multilat.errors import InputError

Symbols = NDArray[np.unsignedinteger[Any]]
"""Symbol numbers, in which the type's largest value stands for a foreign symbol."""
Starts = NDArray[np.int32]


@dataclass
class Words:
    """Word i is the k symbols from `starts[i]` on. Windows share their symbols."""

    symbols: Symbols
    starts: Starts
    k: int

    def __len__(self) -> int:
        return len(self.starts)

    def codes(self) -> Symbols:
        if len(self) == 0:
            return self.symbols[:0].reshape(0, self.k)
        return np.lib.stride_tricks.sliding_window_view(self.symbols, self.k)[self.starts]

    def canonical(self) -> Words:
        """Each word or its reverse complement, whichever comes first, over A, C, G and T or U."""
        both = np.concatenate([self.symbols, 3 - self.symbols[::-1]])
        starts, mirrored = self.starts.copy(), len(both) - self.k - self.starts
        tied = np.arange(len(starts))
        for column in range((self.k + 1) // 2):
            ahead, behind = both[starts[tied] + column], both[mirrored[tied] + column]
            starts[tied[behind < ahead]] = mirrored[tied[behind < ahead]]
            if not len(tied := tied[ahead == behind]):
                break
        return Words(both, starts, self.k)


def require_bases(alphabet: Alphabet) -> None:
    if "".join(alphabet.symbols).upper() not in ("ACGT", "ACGU"):
        raise InputError(f"reverse complements need the alphabet dna or rna, not {alphabet}")


def end_to_end(symbols: Symbols, k: int) -> Words:
    return Words(symbols, np.arange(0, len(symbols), k, dtype=np.int32), k)


def foreign_mark(symbols: Symbols) -> int:
    return int(np.iinfo(symbols.dtype).max)


@cache
def _byte_table(alphabet: Alphabet) -> NDArray[np.uint8]:
    return np.concatenate([alphabet._ascii_numbers, [FOREIGN] * 128]).astype(np.uint8)


def takes_bytes(alphabet: Alphabet) -> bool:
    return not alphabet.spaced and len(alphabet) < 255


def from_bytes(data: NDArray[np.uint8], alphabet: Alphabet) -> Symbols:
    return _core.translate(data, _byte_table(alphabet))


def from_text(text: str, alphabet: Alphabet) -> Symbols:
    """A number for each character, or for each spaced symbol."""
    if takes_bytes(alphabet) and text.isascii():
        return from_bytes(np.frombuffer(text.encode("ascii"), dtype=np.uint8), alphabet)
    symbols = text.split() if alphabet.spaced else text
    numbers = {symbol: alphabet._number(symbol) for symbol in set(symbols)}
    codes = np.fromiter(map(numbers.__getitem__, symbols), np.uint16, len(symbols))
    return codes.astype(np.uint8) if takes_bytes(alphabet) else codes


def clean_words(texts: list[Any], span: range, k: int, alphabet: Alphabet) -> Words | None:
    """The words at these indices at one stroke, or None if any needs a closer look."""
    if not takes_bytes(alphabet):
        return None
    symbols = _core.translate_list(texts, span.start, len(span), k, _byte_table(alphabet))
    if len(symbols) < len(span) * k or symbols.max(initial=0) >= len(alphabet):
        return None
    return end_to_end(symbols, k)


def sorted_out(
    texts: Sequence[str | None], k: int, alphabet: Alphabet, reject: Callable[[int, str], None]
) -> tuple[Words, list[int]]:
    """The good words and their indices. `reject` gets each other's index, and what is wrong."""
    good, kept = [], []
    for index, text in enumerate(texts):
        if fault := fault_of(text, k, alphabet):
            reject(index, fault)
        else:
            good.append(str(text).strip())
            kept.append(index)
    symbols = from_text((" " if alphabet.spaced else "").join(good), alphabet)
    return end_to_end(symbols, k), kept


def fault_of(text: str | None, k: int | None, alphabet: Alphabet) -> str | None:
    """What keeps some text from being a word. Space around it is no fault."""
    if text is None or not (text := text.strip()):
        return "the word is missing"
    symbols = text.split() if alphabet.spaced else text
    if not _spellings(alphabet).issuperset(symbols):
        for position, symbol in enumerate(symbols):
            if symbol not in alphabet:
                return alphabet._foreign_message(symbol, position, text)
    if k is not None and len(symbols) != k:
        return f"{excerpt(text)} has length {len(symbols):,}, not {k}"
    return None


@cache
def _spellings(alphabet: Alphabet) -> frozenset[str]:
    forms = (form for symbol in alphabet.symbols for form in (symbol, symbol.swapcase()))
    return frozenset(form for form in forms if form in alphabet)


def spelled(codes: Symbols, alphabet: Alphabet) -> list[str]:
    """Rows of symbol numbers as words."""
    if alphabet.spaced or len(codes) == 0:
        return [alphabet.decode(row) for row in codes]
    if (plain := "".join(alphabet.symbols)).isascii():
        return _core.spell(codes.astype(np.uint16, copy=False), plain.encode())
    letters = np.ascontiguousarray(np.array(alphabet.symbols)[codes])
    words: list[str] = letters.view(f"U{codes.shape[1]}").ravel().tolist()
    return words
