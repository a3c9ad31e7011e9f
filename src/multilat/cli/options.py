"""Arguments and options that several commands share."""

from typing import Annotated

from typer import Argument, Option

LandmarksFile = Annotated[
    str, Argument(metavar="FILE", help="The landmarks, one a line; - is standard input.")
]
AlphabetSpec = Annotated[
    str | None,
    Option(
        "--alphabet",
        "-a",
        metavar="A",
        help="dna, rna, protein, binary, a count, or the symbols themselves.",
    ),
]
Output = Annotated[
    str | None, Option("--output", "-o", metavar="PATH", help="Write the result to this file.")
]
Json = Annotated[bool, Option("--json", help="Print one JSON object.")]
Threads = Annotated[
    int | None, Option("--threads", metavar="N", help="Default: the cores that may be used.")
]
TimeLimit = Annotated[
    float | None, Option("--time-limit", metavar="SECONDS", help="Stop after this long.")
]
Seed = Annotated[int, Option("--seed", metavar="N", min=0, help="Seeds the random choices.")]
Quiet = Annotated[bool, Option("--quiet", "-q", help="Show no progress.")]
Doubly = Annotated[
    bool, Option("--doubly", help="Distances must not differ by a constant, either.")
]
