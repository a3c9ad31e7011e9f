"""The result of a check."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Literal

from multilat.errors import UndecidedError

Status = Literal["resolving", "not-resolving", "unknown"]


@dataclass(kw_only=True)
class Decision:
    status: Status

    def __bool__(self) -> bool:
        if self.status == "unknown":
            raise UndecidedError("the check reached no verdict within its limit")
        return self.status == "resolving"


@dataclass(kw_only=True)
class Verdict(Decision):
    """Whether some landmarks resolve. True if they do; `bool` raises if that is unknown."""

    method: str
    """The method that decided, which is not `auto` unless the status is unknown."""
    k: int
    a: int
    size: int
    seconds: float
    witness: tuple[str, str] | None = None
    """Two words that the landmarks confuse. A refusal by `counting` has none."""
    exact: bool = True
    """False for a floating-point solver's "resolving", which is no proof."""
    doubly: bool = False
    collisions: tuple[tuple[str, str], ...] | None = field(default=None, repr=False)
    """If all were asked for: a witness of every collision, in order."""
    confirmed_by: str | None = None
    nodes: int = 0
    """The nodes of the last search tree, for the methods that have one."""
    note: str = ""
    """If the check was found to be a very long one: an estimate, and advice."""
    white: bool = False

    def to_dict(self) -> dict[str, Any]:
        """The object that `multilat check --json` prints."""
        result: dict[str, Any] = {"schema": 1, **vars(self)}
        result["witness"] = self.witness and list(self.witness)
        del result["collisions"]
        if self.collisions is not None:
            result["collisions"] = len(self.collisions)
            result["pairs"] = [list(pair) for pair in self.collisions]
        return result
