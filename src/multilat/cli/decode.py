"""multilat decode"""

import sys
from collections.abc import Sequence
from contextlib import nullcontext
from functools import partial
from typing import Annotated

from typer import Argument

from multilat.alphabet import Alphabet
from multilat.cli import choice, options
from multilat.cli.terminal import Destination, progress_display, reading_progress
from multilat.decoding.inverse import Inverse
from multilat.embedding.batches import spelled
from multilat.errors import InputError
from multilat.files.source import open_source
from multilat.files.vectors.reading import open_embedding, recorded_landmarks
from multilat.finding.proved import ensure_resolving
from multilat.jobs.job import Job
from multilat.landmarks import Landmarks
from multilat.storage.atomic import replacing
from multilat.storage.cells import quoted


def run(
    file: Annotated[
        str, Argument(metavar="INPUT", help="Vectors as TSV, CSV, npy, npz or Parquet.")
    ],
    landmarks_file: choice.File = None,
    k: choice.Length = None,
    edition: choice.Edition = None,
    alphabet: options.AlphabetSpec = None,
    check: choice.Check = True,
    output: options.Output = None,
    threads: options.Threads = None,
    time_limit: choice.CheckLimit = None,
    quiet: options.Quiet = False,
) -> None:
    """Turn distance vectors back into words, one a line.

    -l and -k may be left out where the landmarks are recorded in or beside the file.
    """
    path = Destination(output, file, landmarks_file).path
    tabular = (path or "").lower().endswith((".csv", ".tsv"))
    given = choice.chosen(landmarks_file, k, alphabet, edition, file)
    with open_source(file) as source, progress_display(quiet) as progress:
        reader = open_embedding(source)
        recorded = recorded_landmarks(
            reader, file, given or (Alphabet(alphabet) if alphabet else None)
        )
        landmarks = _agreed(given, recorded, alphabet, source.name)
        if check:
            ensure_resolving(landmarks, Job(threads, time_limit, progress), "--no-check")
        inverse, done = Inverse(landmarks, check, Job(threads)), 0
        batches = reader.batches(landmarks, min(inverse.batch, 8192))
        with nullcontext(sys.stdout.buffer) if path is None else replacing(path) as stream:
            for vectors, lines in reading_progress(batches, "decoding", source, progress):
                codes = inverse.words(vectors, partial(_fault, source.name, lines, done))
                words = spelled(codes, landmarks.alphabet)
                words = [quoted(word, ",") for word in words] if tabular else words
                stream.write("\n".join([*words, ""]).encode())
                done += len(words)
            if done == 0:
                raise InputError("there are no distance vectors", source.name)


def _fault(name: str, lines: Sequence[int] | None, done: int, row: int, text: str) -> InputError:
    if lines is None:
        return InputError(f"vector {done + row + 1:,}: {text}", name)
    return InputError(text, name, lines[row])


def _agreed(
    given: Landmarks | None, recorded: Landmarks | None, alphabet: str | None, name: str
) -> Landmarks:
    landmarks = recorded if given is None else given
    if landmarks is None:
        raise InputError("does not record its landmarks; give -l FILE, or -k and -a", name)
    if recorded is not None and (
        sorted(recorded) != sorted(landmarks)
        or (alphabet and set(Alphabet(alphabet).symbols) != set(recorded.alphabet.symbols))
    ):
        raise InputError(
            f"was made with other landmarks ({len(recorded)} words of length {recorded.k} over "
            f"{recorded.alphabet}); leave out -l and -k to use those",
            name,
        )
    return landmarks if recorded is None else recorded
