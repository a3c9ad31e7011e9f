"""The matrices and polynomials of Laird, Tillquist, Becker and Lladser's paper.

docs/paper.md maps each of its results to a function here. Variables are numbered as there: symbol s
of column c, both from 0, is z(ca + s + 1). The polynomials are SymPy expressions.
"""

from multilat.algebra.hypercube import automorphism, matrix_b, matrix_c
from multilat.algebra.matrices import (
    collision_vector,
    matrix_a,
    one_hot,
    rref,
    trace_distance,
    vec,
    witness_of,
)
from multilat.algebra.polynomials import (
    auxiliary,
    block,
    block_basis,
    explicit_basis,
    linear_forms,
    nullstellensatz_bases,
    p1,
    p2,
    p3,
    reduced_auxiliary,
    variables,
)

__all__ = [
    "automorphism",
    "auxiliary",
    "block",
    "block_basis",
    "collision_vector",
    "explicit_basis",
    "linear_forms",
    "matrix_a",
    "matrix_b",
    "matrix_c",
    "nullstellensatz_bases",
    "one_hot",
    "p1",
    "p2",
    "p3",
    "reduced_auxiliary",
    "rref",
    "trace_distance",
    "variables",
    "vec",
    "witness_of",
]
