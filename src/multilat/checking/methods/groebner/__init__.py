"""Method `groebner`."""

from multilat.checking.methods.groebner.method import solve

__all__ = ["solve"]
