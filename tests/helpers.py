import os
import shutil
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import strategies as st

from multilat import Landmarks

PROGRAM = [sys.executable, "-m", "multilat"]


def needs(program):
    """Skip a test without this program, except in CI, which must have it."""
    missing = not shutil.which(program) and not os.environ.get("CI")
    return pytest.mark.skipif(missing, reason=f"{program} is not installed")


def random_set(n, k, a, seed=0):
    """Random words whose columns use the symbols evenly."""
    random = np.random.default_rng(seed)
    columns = [random.permutation(np.arange(n) % a) for _ in range(k)]
    return Landmarks.from_codes(np.array(columns).T, a)


@st.composite
def small_sets(draw, most_words=300):
    a = draw(st.integers(2, 7))
    k = draw(st.integers(1, max(k for k in range(1, 12) if a**k <= most_words)))
    word = st.lists(st.integers(0, a - 1), min_size=k, max_size=k)
    n = draw(st.integers(1, k * (a - 1) + 2))
    if draw(st.booleans()):
        return random_set(n, k, a, draw(st.integers(0, 10**6)))
    return Landmarks.from_codes(draw(st.lists(word, min_size=n, max_size=n)), a)


def as_codes(pairs, alphabet):
    return [tuple(tuple(alphabet.encode(word).tolist()) for word in pair) for pair in pairs]


def run(*arguments, stdin=None, **options):
    command = [*PROGRAM, *map(str, arguments)]
    return subprocess.run(
        command, input=stdin, capture_output=True, text=True, timeout=300, **options
    )
