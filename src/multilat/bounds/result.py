"""Bounds on a metric dimension, with their grounds."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from multilat.landmarks import Landmarks


@dataclass(frozen=True)
class Bound:
    value: int
    kind: str
    """`closed form`, `counting`, `entropy`, `monotonicity`, `catalogue`, `construction`, `proof`,
    `solver` (in floating point) or `published claim`. Multilat vouches for all but the last two."""
    grounds: str

    @property
    def proved(self) -> bool:
        return self.kind not in ("solver", "published claim")


class Interval:
    below: Bound
    above: Bound

    @property
    def lower(self) -> int:
        return self.below.value

    @property
    def upper(self) -> int:
        return self.above.value

    @property
    def value(self) -> int | None:
        """The dimension, if the bounds meet."""
        return self.lower if self.lower == self.upper else None

    def _bounds(self) -> dict[str, Any]:
        result: dict[str, Any] = {}
        for side, bound in (("lower", self.below), ("upper", self.above)):
            result[side] = bound.value
            result |= {f"{side}_kind": bound.kind, f"{side}_grounds": bound.grounds}
        return result | {"value": self.value, "proved": self.below.proved and self.above.proved}


@dataclass(kw_only=True)
class Dimension(Interval):
    """lower ≤ β(k,a) ≤ upper. With `doubly`, these bound the smallest doubly resolving set."""

    k: int
    a: int
    doubly: bool
    below: Bound
    above: Bound
    landmarks: Landmarks | None = None
    """After a proof: a checked set of `upper` words."""
    nodes: dict[int, int] = field(default_factory=dict)
    """After a proof: the nodes that it took to rule out each size."""
    seconds: float = 0
    note: str = ""
    """Why a proof stopped short."""
    white: bool = False
    seconds_left: float | None = None
    """After a proof that stopped: a rough estimate of the time to settle `lower` words, on the same
    threads. It is None if there was no time to make one."""

    def to_dict(self) -> dict[str, Any]:
        """The object that `multilat dimension --json` prints."""
        result: dict[str, Any] = {"schema": 1, "k": self.k, "a": self.a, "doubly": self.doubly}
        result |= self._bounds() | {"white": self.white}
        if self.landmarks is not None:
            result |= {"words": list(self.landmarks), "alphabet": self.landmarks.alphabet.name}
            result |= {"nodes": self.nodes, "seconds": self.seconds, "note": self.note}
            result["seconds_left"] = self.seconds_left
        return result
