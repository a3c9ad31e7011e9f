"""The program's exit codes."""

from enum import IntEnum


class Exit(IntEnum):
    DONE = 0
    NOT_RESOLVING = 1
    BAD_INPUT = 2
    UNDECIDED = 3
    FAILURE = 4
    INTERRUPTED = 130
