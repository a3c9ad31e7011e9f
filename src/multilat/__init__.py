"""Resolving sets of Hamming graphs.

The names here are the public interface, with those that `docs/python.md` lists from
`multilat.algebra`, `multilat.plots` and `multilat.sklearn`. Everything else is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from multilat.alphabet import Alphabet
from multilat.checking import check
from multilat.errors import (
    DisagreementError,
    InputError,
    InputWarning,
    LimitError,
    MissingExtraError,
    MultilatError,
    UndecidedError,
)
from multilat.jobs.job import Progress
from multilat.landmarks import Landmarks
from multilat.verdict import Verdict

if TYPE_CHECKING:
    from multilat.bounds import Bound, Dimension, dimension
    from multilat.checking.export import export
    from multilat.embedding import decode, default_landmarks, embed
    from multilat.finding import find
    from multilat.finding.shrink import shrink

__version__ = "0.1.0"

# Imported on first use, so that a check starts quickly.
_HOMES = {
    "embed": "embedding",
    "decode": "embedding",
    "default_landmarks": "embedding",
    "dimension": "bounds",
    "Dimension": "bounds",
    "Bound": "bounds",
    "find": "finding",
    "shrink": "finding.shrink",
    "export": "checking.export",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'multilat' has no attribute {name!r}")
    return getattr(import_module(f"multilat.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__


__all__ = [
    "Alphabet",
    "Bound",
    "Dimension",
    "DisagreementError",
    "InputError",
    "InputWarning",
    "Landmarks",
    "LimitError",
    "MissingExtraError",
    "MultilatError",
    "Progress",
    "UndecidedError",
    "Verdict",
    "check",
    "decode",
    "default_landmarks",
    "dimension",
    "embed",
    "export",
    "find",
    "shrink",
]
