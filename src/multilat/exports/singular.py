"""Rings and ideals in the language of Singular."""

from __future__ import annotations

from collections.abc import Sequence

from multilat.algebra.terms import Polynomial, as_text


def ring(prime: int, variables: Sequence[int]) -> str:
    names = ", ".join(f"z{number + 1}" for number in variables)
    return f"ring R = {prime}, ({names}), dp;\n"


def ideal(name: str, polynomials: Sequence[Polynomial]) -> str:
    return f"ideal {name} =\n" + (",\n".join(map(as_text, polynomials)) or "0") + ";\n"
