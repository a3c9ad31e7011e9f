"""multilat embed"""

import os
import sys
from typing import Annotated

from typer import Argument, Option

from multilat.cli import choice, options
from multilat.cli.terminal import Destination, progress_display, reading_progress, tell
from multilat.embedding.api import skips
from multilat.embedding.batches import require_bases
from multilat.embedding.streaming import INPUT_FORMATS, FileEmbedding, Reading
from multilat.errors import InputError
from multilat.files.source import open_source
from multilat.files.vectors.naming import sidecar
from multilat.files.vectors.writing import output_format, write_embedding
from multilat.finding.editions import default_size
from multilat.finding.proved import ensure_resolving
from multilat.jobs.job import Job
from multilat.storage.atomic import check_destination


def run(
    file: Annotated[
        str, Argument(metavar="INPUT", help="A word list, CSV, TSV, xlsx, FASTA or FASTQ file.")
    ],
    landmarks_file: choice.File = None,
    k: choice.Length = None,
    edition: choice.Edition = None,
    alphabet: options.AlphabetSpec = None,
    column: Annotated[
        str | None, Option(metavar="C", help="The words' column, by name or number from 1.")
    ] = None,
    keep: Annotated[
        list[str] | None, Option(metavar="C", help="Columns to keep: names, numbers or all.")
    ] = None,
    header: Annotated[
        bool | None, Option("--header/--no-header", help="Default: worked out.")
    ] = None,
    sheet: Annotated[str | None, Option(metavar="NAME", help="Of a workbook.")] = None,
    input_format: Annotated[
        str | None, Option(metavar="F", help=f"{', '.join(INPUT_FORMATS)}. Default: worked out.")
    ] = None,
    windows: Annotated[
        bool, Option("--windows", help="Embed every window of each cell, as for FASTA.")
    ] = False,
    canonical: Annotated[bool, Option("--canonical", help="Fold reverse complements.")] = False,
    invalid: choice.Invalid = "error",
    check: choice.Check = True,
    output: options.Output = None,
    threads: options.Threads = None,
    time_limit: choice.CheckLimit = None,
    quiet: options.Quiet = False,
) -> None:
    """Turn words or sequences into their distances to landmarks.

    The output is TSV, or what the ending of -o picks: .tsv, .csv, .npy, .npz or .parquet.
    """
    path = Destination(output, file, landmarks_file).path
    if output_format(path) == "npy" and keep:
        raise InputError("an npy file holds the vectors alone; to keep columns, use npz or parquet")
    if path is not None and os.path.exists(sidecar(path)):
        check_destination(sidecar(path), file)
    landmarks = choice.required(landmarks_file, k, alphabet, edition, file)
    if canonical:
        require_bases(landmarks.alphabet)
    reading = Reading(
        format=input_format,
        column=column,
        header=header,
        sheet=sheet,
        keep=keep or (),
        windows=windows,
        skip=skips(invalid),
        canonical=canonical,
    )
    with open_source(file) as source, progress_display(quiet) as progress:
        embedding = FileEmbedding(source, landmarks, reading)
        if check:
            ensure_resolving(landmarks, Job(threads, time_limit, progress), "--no-check")
        batches = reading_progress(embedding.batches(Job(threads)), "embedding", source, progress)
        write_embedding(path, landmarks, embedding.names, batches)

    tally = embedding.tally
    summary = f"embedded {tally.embedded:,} {embedding.unit[: -1 if tally.embedded == 1 else None]}"
    summary += f" of {tally.records:,} record{'s' * (tally.records > 1)}" * (tally.records > 0)
    summary += f"; skipped {tally.skipped:,} invalid" * (tally.skipped > 0)
    summary += f" (the first at {embedding.first_skipped})" * bool(embedding.first_skipped)
    summary += f"; records shorter than k: {tally.short:,}" * (tally.short > 0)
    if tally.skipped or tally.short or not quiet:
        tell(summary)
    if landmarks_file is None and edition is None and not quiet and sys.stderr.isatty():
        shorter = default_size(landmarks.k, landmarks.a, 2)
        if shorter < len(landmarks):
            tell(f"--edition 2 would give {shorter:,} distances a word, not {len(landmarks):,}")
