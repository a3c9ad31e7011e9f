"""The definitions, written as plainly as possible. Nothing here uses multilat's algorithms."""

from collections import defaultdict
from itertools import combinations, product

import numpy as np


def distances(word, landmarks):
    return tuple(sum(x != y for x, y in zip(word, other, strict=True)) for other in landmarks)


def classes(codes, a, doubly=False):
    """The words, grouped by their distance vectors."""
    codes = np.asarray(codes)
    words = np.array(list(product(range(a), repeat=codes.shape[1])))
    vectors = (words[:, None, :] != codes).sum(axis=2)
    groups = defaultdict(list)
    for word, vector in zip(words.tolist(), vectors - doubly * vectors[:, :1], strict=True):
        groups[vector.tobytes()].append(tuple(word))
    return list(groups.values())


def resolves(codes, a, doubly=False):
    return all(len(group) == 1 for group in classes(codes, a, doubly))


def collisions(codes, a, doubly=False):
    """Each collision once, as two words with symbol 0 where they agree, the smaller first."""
    return _differences(classes(codes, a, doubly))


def _differences(groups):
    found = set()
    for group in groups:
        for u, v in combinations(group, 2):
            kept = [(x, y) if x != y else (0, 0) for x, y in zip(u, v, strict=True)]
            found.add(tuple(zip(*kept, strict=True)))
    return sorted(found)


def is_witness(pair, landmarks, doubly=False):
    split = str.split if landmarks.alphabet.spaced else list
    u, v = (distances(split(word), map(split, landmarks.words)) for word in pair)
    gaps = {x - y for x, y in zip(u, v, strict=True)}
    return pair[0] != pair[1] and (len(gaps) == 1 if doubly else gaps == {0})


def block_collisions(weights):
    """The collisions of a weighted block, in the form of `collisions`."""
    _, k, a = weights.shape
    groups = defaultdict(list)
    for word in product(range(a), repeat=k):
        groups[tuple(sum(weights[:, c, s] for c, s in enumerate(word)).tolist())].append(word)
    return _differences(groups.values())


def pegs(guess, secret):
    """Black and white, by striking out pegs as a player does."""
    left = [y for x, y in zip(guess, secret, strict=True) if x != y]
    black, white = len(guess) - len(left), 0
    for x, y in zip(guess, secret, strict=True):
        if x != y and x in left:
            left.remove(x)
            white += 1
    return black, white
