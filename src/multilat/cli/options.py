"""Arguments and options that several commands share."""

from typing import Annotated

from multilat.cli.parameters import Argument, Option

LandmarksFile = Annotated[
    str, Argument(metavar="FILE", help="The landmarks, one a line; - is standard input.")
]
_ALPHABET = Option(
    "--alphabet",
    "-a",
    metavar="A",
    help="dna, rna, protein, binary, a count, or the symbols themselves.",
)
AlphabetSpec = Annotated[str | None, _ALPHABET]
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
Length = Annotated[int, Option("-k", metavar="K", help="The length of a word.")]
CheckpointPath = Annotated[
    str | None,
    Option("--checkpoint", metavar="PATH", help="Save progress here, and resume from it."),
]
Scheduler = Annotated[
    str | None,
    Option(
        "--scheduler",
        metavar="ADDRESS",
        help="Run on this Dask cluster: an address or a scheduler file.",
    ),
]
RequiredAlphabet = Annotated[str, _ALPHABET]
White = Annotated[bool, Option("--white", help="Answers count white pegs too, as in Mastermind.")]
ProgramSolver = Annotated[
    str | None, Option(metavar="S", help="For a program: cp-sat, highs, scip or gurobi.")
]
Directed = Annotated[bool, Option("--directed", help="An edge leads from its first vertex.")]
Unweighted = Annotated[bool, Option("--unweighted", help="Ignore the edges' lengths.")]
FirstRow = Annotated[bool | None, Option("--header/--no-header", help="Default: worked out.")]
