"""Answers that need no search of the whole problem."""
