"""Finding resolving sets: the catalogue, constructions, searches and shrinking."""

from multilat.finding.api import find

__all__ = ["find"]
