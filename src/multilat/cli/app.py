"""The program: its commands, and the translation of errors into exit codes."""

from __future__ import annotations

import functools
import os
import signal
import sys
import traceback
import warnings
from collections.abc import Callable
from importlib import import_module
from typing import Annotated, Any

import typer

import multilat
from multilat import _core
from multilat.cli.exits import Exit
from multilat.cli.terminal import tell
from multilat.errors import InputError, InputWarning, MultilatError, UndecidedError

_COMMANDS = (
    "check",
    "explain",
    "export",
    "find",
    "shrink",
    "catalogue",
    "dimension",
    "embed",
    "decode",
    "plot",
)


def _show_version(asked: bool) -> None:
    if asked:
        paths = f"{_core.vector_path()}; available: {', '.join(_core.vector_paths())}"
        print(f"multilat {multilat.__version__} (vector path: {paths})")
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_show_version, is_eager=True, help="Show the version and exit."
        ),
    ] = False,
) -> None:
    """Resolving sets of Hamming graphs.

    Exit codes: 0 done or resolving, 1 not resolving, 2 bad input, 3 undecided within the limit,
    4 any other failure, 130 interrupted.
    """


def _exit_code(error: BaseException) -> Exit:
    """Report an error. Python and Typer would both exit with 1, which means "not resolving"."""
    if isinstance(error, KeyboardInterrupt):
        tell("interrupted")
        return Exit.INTERRUPTED
    if isinstance(error, BrokenPipeError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    elif isinstance(error, MultilatError | OSError | MemoryError):
        tell(f"error: {str(error) or 'out of memory'}")
    else:
        traceback.print_exception(error)
    if isinstance(error, InputError):
        return Exit.BAD_INPUT
    return Exit.UNDECIDED if isinstance(error, UndecidedError) else Exit.FAILURE


class _Finished(BaseException):
    """Carries a command's exit code past Typer, whose own exit code 1 means a failure."""


def _guarded(command: Callable[..., Exit | None]) -> Callable[..., None]:
    @functools.wraps(command)
    def run(**options: Any) -> None:
        try:
            code = command(**options) or Exit.DONE
            sys.stdout.flush()
        except (Exception, KeyboardInterrupt) as error:
            code = _exit_code(error)
        raise _Finished(code)

    return run


def _build_app(arguments: list[str]) -> typer.Typer:
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_root)
    # Start-up time counts, so only the command that was asked for is loaded.
    for name in [name for name in arguments[:1] if name in _COMMANDS] or _COMMANDS:
        module = import_module(f"multilat.cli.{name}")
        if hasattr(module, "SUBCOMMANDS"):
            group = typer.Typer(help=module.__doc__, no_args_is_help=True, rich_markup_mode=None)
            for command in module.SUBCOMMANDS:
                group.command(command.__name__.rstrip("_"))(_guarded(command))
            app.add_typer(group, name=name)
        else:
            app.command(name)(_guarded(module.run))
    return app


def main() -> None:
    """The `multilat` program."""
    # A scheduler's polite kill gets the same clean-up as Ctrl-C.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    warnings.simplefilter("always", InputWarning)
    warnings.showwarning = lambda message, *_, **__: tell(f"note: {message}")
    try:
        _build_app(sys.argv[1:])(prog_name="multilat")
    except _Finished as finished:
        sys.exit(finished.args[0])
    except SystemExit as ending:
        sys.exit(Exit.FAILURE if ending.code == 1 else ending.code)
    except (Exception, KeyboardInterrupt) as error:
        sys.exit(_exit_code(error))
