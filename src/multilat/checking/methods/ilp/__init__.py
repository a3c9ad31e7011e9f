"""Method `ilp`."""

from multilat.checking.methods.ilp.method import solve

__all__ = ["solve"]
