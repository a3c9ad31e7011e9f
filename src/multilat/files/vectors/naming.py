"""What the embedding formats share. docs/formats.md describes them."""

from __future__ import annotations

import os
from collections.abc import Iterable

from multilat.landmarks import Landmarks
from multilat.storage.text import PathLike

VERSION = 1
VERSION_KEY, LANDMARKS_KEY = "multilat_embedding_version", "multilat_landmarks"
WORD = "word"


def sidecar(path: PathLike) -> str:
    """The landmarks file beside an embedding whose format has no place for them."""
    return f"{os.fspath(path)}.landmarks.txt"


def unique(names: Iterable[str], taken: Iterable[str] = ()) -> list[str]:
    """The names, with .1, .2 and so on after any that is repeated or taken."""
    seen, result = set(taken), []
    for name in names:
        chosen, copies = name, 0
        while chosen in seen:
            chosen = f"{name}.{(copies := copies + 1)}"
        seen.add(chosen)
        result.append(chosen)
    return result


def feature_names(landmarks: Landmarks) -> list[str]:
    return unique(landmarks.words, [WORD])
