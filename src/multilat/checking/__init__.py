"""Deciding whether landmarks resolve: the choice of method, and the shortcuts."""

from multilat.checking.api import check

__all__ = ["check"]
