"""multilat export"""

from typing import Annotated

from multilat.cli import options
from multilat.cli.parameters import Option
from multilat.cli.terminal import Destination
from multilat.exports.formats import FORMATS, export
from multilat.landmarks import Landmarks


def run(
    file: options.LandmarksFile,
    format: Annotated[str, Option("--format", "-f", metavar="F", help=f"{', '.join(FORMATS)}.")],
    alphabet: options.AlphabetSpec = None,
    doubly: options.Doubly = False,
    output: options.Output = None,
) -> None:
    """Write the problem for an outside solver. It has no solution if the words resolve."""
    destination = Destination(output, file)
    destination.write(export(Landmarks.load(file, alphabet), format, doubly=doubly))
