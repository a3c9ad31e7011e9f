"""The command line: a module a command."""

from multilat.cli.app import main

__all__ = ["main"]
