"""Resolving sets of Hamming graphs.

The names here are the public interface, with those that `docs/python.md` lists from
`multilat.algebra`, `multilat.plots` and `multilat.sklearn`. Everything else is private.
"""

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

__version__ = "0.1.0"

__all__ = [
    "Alphabet",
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
]
