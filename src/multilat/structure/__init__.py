"""Decompositions: the value, its test, and recognising one."""
