"""Scores to words."""

from multilat.decoding.api import decode

__all__ = ["decode"]
