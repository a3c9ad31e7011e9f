"""multilat shrink"""

from typing import Annotated

from multilat.cli import options
from multilat.cli.parameters import Option
from multilat.cli.terminal import Destination, progress_display
from multilat.errors import UndecidedError
from multilat.finding.shrink import METHODS, shrink
from multilat.landmarks import Landmarks


def run(
    file: options.LandmarksFile,
    alphabet: options.AlphabetSpec = None,
    method: Annotated[str, Option(metavar="M", help=f"One of {', '.join(METHODS)}.")] = "minimal",
    seed: options.Seed = 0,
    as_json: options.Json = False,
    output: options.Output = None,
    threads: options.Threads = None,
    time_limit: options.TimeLimit = None,
    quiet: options.Quiet = False,
) -> None:
    """Print a resolving subset from which no word can be dropped."""
    destination = Destination(output, file)
    given = Landmarks.load(file, alphabet)
    try:
        with progress_display(quiet) as progress:
            subset = shrink(
                given,
                method=method,
                seed=seed,
                threads=threads,
                time_limit=time_limit,
                progress=progress,
            )
    except UndecidedError as error:
        if isinstance(error.best, Landmarks):
            destination.write_landmarks(error.best, as_json)
        raise
    destination.write_landmarks(subset, as_json)
