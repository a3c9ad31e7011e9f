"""Draw a picture, as PNG, SVG or PDF."""

from random import Random
from typing import Annotated, Any

from typer import Argument, Option

from multilat import plots
from multilat.bounds.api import dimension
from multilat.cli import choice, options, ranges
from multilat.cli.terminal import tell
from multilat.embedding.api import skips
from multilat.embedding.streaming import FileEmbedding, Reading
from multilat.files.source import open_source
from multilat.files.tables.timings import read_timings
from multilat.jobs.job import Job
from multilat.landmarks import Landmarks
from multilat.plots.figure import picture_format, save
from multilat.storage.atomic import check_destination

Picture = Annotated[str, Option("--output", "-o", metavar="PATH", help="The picture to write.")]

_MOST_POINTS = 20_000


def _check(output: str, *inputs: str | None) -> None:
    picture_format(output)
    check_destination(output, *inputs)


def graph(
    file: options.LandmarksFile, output: Picture, alphabet: options.AlphabetSpec = None
) -> None:
    """A small Hamming graph with its landmarks, and any witness."""
    _check(output, file)
    save(plots.plot_graph(Landmarks.load(file, alphabet)), output)


def times(
    file: Annotated[str, Argument(metavar="TABLE", help="Columns method, k, a and mean.")],
    output: Picture,
) -> None:
    """Run time against graph size, with log-log fits."""
    _check(output, file)
    save(plots.plot_run_times(read_timings(file)), output)


def bounds(
    output: Picture,
    k: Annotated[str, Option("-k", metavar="K", help="Lengths, such as 1-10.")] = "1-10",
    alphabet: Annotated[
        str, Option("--alphabet", "-a", metavar="A", help="Alphabets, such as 2-5,protein.")
    ] = "2-6",
    doubly: options.Doubly = False,
) -> None:
    """The known bounds on the metric dimension."""
    _check(output)
    graphs = [(length, a) for a in ranges.alphabet_sizes(alphabet) for length in ranges.numbers(k)]
    save(plots.plot_bounds(dimension(*each, doubly=doubly) for each in graphs), output)


def map_(
    file: Annotated[str, Argument(metavar="INPUT", help="Words or sequences, as for embed.")],
    output: Picture,
    landmarks_file: choice.File = None,
    k: choice.Length = None,
    edition: choice.Edition = None,
    alphabet: options.AlphabetSpec = None,
    column: Annotated[str | None, Option(metavar="C", help="The words' column.")] = None,
    label: Annotated[str | None, Option(metavar="C", help="The column to colour by.")] = None,
    invalid: choice.Invalid = "error",
    seed: options.Seed = 0,
) -> None:
    """An embedding's first two principal components."""
    _check(output, file, landmarks_file)
    landmarks = choice.required(landmarks_file, k, alphabet, edition, file)
    reading = Reading(column=column, keep=[label] if label else [], skip=skips(invalid))
    random, seen = Random(seed), 0
    sample: list[tuple[Any, str]] = []
    with open_source(file) as source:
        embedding = FileEmbedding(source, landmarks, reading)
        for batch in embedding.batches(Job()):
            for vector, name in zip(batch.vectors, batch.columns()[0], strict=True):
                if (seen := seen + 1) <= _MOST_POINTS:
                    sample.append((vector.copy(), name))
                elif (place := random.randrange(seen)) < _MOST_POINTS:
                    sample[place] = vector.copy(), name
    if seen > len(sample) or embedding.tally.skipped:
        tell(f"drew {len(sample):,} of {seen:,} words; skipped {embedding.tally.skipped:,} invalid")
    vectors, names = zip(*sample, strict=True)
    save(plots.plot_map(vectors, names if label else None), output)


SUBCOMMANDS = (graph, times, bounds, map_)
