import json
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
import sympy
from hypothesis import given

import oracle
from datasets import PAPER_SET
from helpers import random_set, run, small_sets
from multilat import InputError, Landmarks, algebra

R0, R1 = Landmarks(["02", "11"], 3), Landmarks(["02", "11", "22"], 3)
LEX_BASIS = [
    *("z1 + z6", "z2 + z5", "z3 - z5 - z6", "z4 + z5 + z6"),
    *("z5^2 + z5*z6 + z6^2 - 1", "z6^3 - z6"),
]


def test_the_trace_lemma():
    for u, v in product(map("".join, product("012", repeat=3)), repeat=2):
        (distance,) = oracle.distances(u, [v])
        first, second = algebra.one_hot(u, 3), algebra.one_hot(v, 3)
        assert algebra.trace_distance(u, v, 3) == np.trace(first.T @ (1 - second)) == distance
    assert algebra.vec([[1, 2], [3, 4]]).tolist() == [1, 3, 2, 4]


@given(small_sets(40))
def test_the_main_theorem(landmarks):
    matrix, alphabet = algebra.matrix_a(landmarks), landmarks.alphabet
    words = list(map("".join, product(alphabet.symbols, repeat=landmarks.k)))
    for u, v in zip(words, words[3:] + words[:3], strict=True):
        z = algebra.collision_vector(u, v, alphabet)
        same = oracle.distances(u, landmarks) == oracle.distances(v, landmarks)
        assert (not (matrix @ z).any()) == same
        assert (algebra.collision_vector(*algebra.witness_of(z, alphabet), alphabet) == z).all()


def test_the_first_example():
    rows = [[1, 0, 0, 0, 0, 1], [0, 1, 0, 0, 1, 0], [0, 0, 1, 0, 0, 1]]
    assert algebra.matrix_a(R0).tolist() == rows[:2]
    assert algebra.rref(algebra.matrix_a(R1)) == (rows, [0, 1, 2])


@given(small_sets())
def test_rref_is_sympys(landmarks):
    matrix = algebra.matrix_a(landmarks)
    expected, pivots = sympy.Matrix(matrix).rref()
    rows = [[Fraction(x.p, x.q) for x in row] for row in expected.tolist()[: len(pivots)]]
    assert algebra.rref(matrix) == (rows, list(pivots))


@pytest.mark.parametrize("seed", range(30))
def test_the_hypercube_corollaries(seed):
    landmarks = random_set(4 + seed % 3, 5, 2, seed)
    signs = np.array(list(product((-1, 0, 1), repeat=5))).T
    assert "11111" in algebra.automorphism(landmarks).words
    for matrix in (algebra.matrix_b(landmarks), algebra.matrix_c(landmarks)):
        trivial = (~(matrix @ signs).any(axis=0)).sum() == 1
        assert trivial == oracle.resolves(landmarks.codes, 2)


def test_the_roots_of_p_are_differences_of_unit_vectors():
    for polynomials in (
        algebra.p1(1, 4) + algebra.p2(1, 4) + algebra.p3(1, 4),
        algebra.block(1, 4),
    ):
        values = sympy.lambdify(algebra.variables(1, 4), polynomials)
        roots = {z for z in product(range(-2, 3), repeat=4) if not any(values(*z))}
        assert roots == {tuple(x - y) for x, y in product(np.eye(4, dtype=int), repeat=2)}


@pytest.mark.parametrize(("k", "a"), [(1, 2), (1, 3), (1, 4), (1, 5), (1, 6), (2, 3), (3, 2)])
def test_g_is_sympys_reduced_basis(k, a):
    polynomials = algebra.p1(k, a) + algebra.p2(k, a) + algebra.p3(k, a)
    basis = sympy.groebner(polynomials, *algebra.variables(k, a), order="lex")
    assert set(basis.exprs) == set(algebra.explicit_basis(k, a))
    for i in range(1, k + 1):
        remainder = basis.reduce(algebra.auxiliary(k, a) - 2 * i)[1]
        assert remainder == algebra.reduced_auxiliary(k, a) - 2 * i


def test_explain_gives_the_worked_example():
    parts = json.loads(run("explain", "-", "-a", 3, "--json", stdin="02\n11\n").stdout)
    assert parts["Az"] == ["z1 + z6", "z2 + z5"]
    assert parts["bases"] == {"f - 2": ["1"], "f - 4": LEX_BASIS}
    assert f"f - 4: {{{', '.join(LEX_BASIS)}}}" in run("explain", "-", "-a3", stdin="02\n11").stdout
    assert "the landmarks resolve" in run("explain", "-", "-a3", stdin="02\n11\n22").stdout


def test_explain_takes_hypercubes_and_large_sets():
    assert "C: " in run("explain", "-", "-a", 2, stdin="00\n01").stdout
    assert "--bases" in run("explain", PAPER_SET).stdout


def test_bad_arguments_are_refused():
    for call in (
        lambda: algebra.matrix_b(R0),
        lambda: algebra.trace_distance("0", "00", 2),
        lambda: algebra.witness_of([1, 1, -1], 3),
        lambda: algebra.rref([[0.5]]),
    ):
        with pytest.raises(InputError):
            call()
