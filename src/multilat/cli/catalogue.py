"""List, print and recheck the sets that ship with multilat."""

from typing import Annotated

from multilat.alphabet import Alphabet
from multilat.checking.api import check
from multilat.cli import options
from multilat.cli.exits import Exit
from multilat.cli.parameters import Argument, Option
from multilat.cli.terminal import Destination, duration, progress_display
from multilat.finding import catalogue


def _entries(alphabet: str | None) -> list[catalogue.Entry]:
    a = None if alphabet is None else len(Alphabet(alphabet))
    return [entry for entry in catalogue.entries() if a in (None, entry.a)]


def list_(alphabet: options.AlphabetSpec = None, output: options.Output = None) -> None:
    """Print a table of the sets, with how each was found and checked."""
    rows = [("name", "k", "a", "size", "doubly", "checked", "found")]
    for entry in _entries(alphabet):
        shape = str(entry.k), str(entry.a), str(entry.size), str(entry.doubly)
        rows.append((entry.name, *shape, ",".join(entry.checked), entry.found))
    Destination(output).write("".join("\t".join(row) + "\n" for row in rows))


def show(
    name: Annotated[str, Argument(metavar="NAME")],
    alphabet: options.AlphabetSpec = None,
    as_json: options.Json = False,
    output: options.Output = None,
) -> None:
    """Print one set."""
    Destination(output).write_landmarks(catalogue.named(name).landmarks(alphabet), as_json)


def verify(
    alphabet: options.AlphabetSpec = None,
    quick: Annotated[bool, Option("--quick", help="Only sets that take about a second.")] = False,
    threads: options.Threads = None,
    quiet: options.Quiet = False,
) -> Exit:
    """Check every set again."""
    failed = False
    for entry in _entries(alphabet):
        if entry.quick or not quick:
            with progress_display(quiet) as progress:
                landmarks = entry.landmarks()
                verdict = check(landmarks, doubly=entry.doubly, threads=threads, progress=progress)
            print(f"{entry.name}\t{verdict.status}\t{duration(verdict.seconds)}", flush=True)
            failed |= not verdict
    return Exit.NOT_RESOLVING if failed else Exit.DONE


SUBCOMMANDS = (list_, show, verify)
