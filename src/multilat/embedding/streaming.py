"""Embedding a file as a stream of batches, in constant memory."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from itertools import islice

import numpy as np

from multilat import _core
from multilat.alphabet import excerpt
from multilat.embedding.batches import Words, clean_words, fault_of, sorted_out, spelled
from multilat.embedding.kernel import Kernel
from multilat.embedding.windows import ForeignSymbol, Owner, Tally, Windows, slide
from multilat.errors import InputError
from multilat.files import sequences
from multilat.files.sequences import Piece
from multilat.files.source import Source, look_ahead
from multilat.files.tables.layout import Shape, Table, read_table
from multilat.files.tables.splitting import Row, is_workbook, text_rows, workbook_rows
from multilat.files.vectors.writing import Batch, Column
from multilat.jobs.executor import run_all
from multilat.jobs.job import Job
from multilat.landmarks import Landmarks

INPUT_FORMATS = ("table", "fasta", "fastq")
_SKIP = "--invalid skip drops"
_Words = tuple[Words, Callable[[], list[Column]]]


@dataclass(frozen=True, kw_only=True)
class Reading:
    """How to read a file. What is None is worked out from it."""

    format: str | None = None
    column: str | None = None
    header: bool | None = None
    sheet: str | None = None
    keep: Sequence[str] = ()
    windows: bool = False
    skip: bool = False
    canonical: bool = False


class FileEmbedding:
    """`names` are those of the columns before the words. `tally` grows as `batches` goes."""

    def __init__(self, source: Source, landmarks: Landmarks, reading: Reading) -> None:
        self._name, self._landmarks, self._reading = source.name, landmarks, reading
        self._kernel, self.tally = Kernel(landmarks), Tally()
        self.first_skipped: InputError | None = None
        shape = Shape(landmarks.alphabet, landmarks.k, reading.windows)
        if reading.format not in (None, *INPUT_FORMATS):
            raise InputError(
                f"unknown format {reading.format!r}; choose from {', '.join(INPUT_FORMATS)}"
            )
        if is_workbook(source):
            self._open_table(workbook_rows(source, reading.sheet), shape)
            return
        head, blocks = look_ahead(source.text())
        tabular = reading.column or source.ending in (".csv", ".tsv")
        format = reading.format or (not tabular and sequences.detect_format(head)) or "table"
        if format == "table":
            self._open_table(text_rows(head, blocks, source.name, shape.score), shape)
            return
        if reading.keep or reading.column:
            raise InputError("has records, and no columns to choose or keep", source.name)
        read = sequences.read_fasta if format == "fasta" else sequences.read_fastq
        self.names, self.unit = ["id", "position"], "windows"
        self._words = self._of_records(read(blocks, source.name))

    def _open_table(self, rows: Iterator[Row], shape: Shape) -> None:
        reading = self._reading
        table = read_table(rows, self._name, shape, reading.column, reading.header)
        kept = []
        for name in reading.keep:
            if name == "all" and name not in table.names:
                kept += [at for at in range(len(table.names)) if at != table.column]
            else:
                kept += map(table.find, [name] if name in table.names else name.split(","))
        self.names = [table.names[at] for at in kept]
        self.unit = "windows" if reading.windows else "words"
        if reading.windows:
            self.names = ["id", "position", *self.names]
        self._words = (self._of_long_cells if reading.windows else self._of_cells)(table, kept)

    def batches(self, job: Job) -> Iterator[Batch]:
        def work(item: _Words, control: _core.Control) -> Batch:
            words, columns = item
            words = words.canonical() if self._reading.canonical else words
            spell = partial(spelled, alphabet=self._landmarks.alphabet)
            vectors = self._kernel.distances(words, control)
            return Batch(vectors, lambda: [*columns(), spell(words.codes())])

        threads = min(job.threads, 8)
        while group := list(islice(self._words, 2 * threads)):
            with closing(run_all(job, job.executor(), work, group)) as results:
                done = dict(results)
            yield from (done[index] for index in range(len(group)))
        if self.tally.embedded == 0:
            raise self._nothing_left()

    def _nothing_left(self) -> InputError:
        tally, k = self.tally, self._landmarks.k
        reason = "there are no words"
        if tally.skipped:
            reason = f"all {tally.skipped:,} {self.unit} are invalid, so nothing is left"
            reason += f"; the first: {self.first_skipped.message}" if self.first_skipped else ""
        elif tally.short:
            reason = f"all {tally.short:,} records are shorter than k = {k}, so nothing is left"
        return InputError(reason, self._name)

    def _of_cells(self, table: Table, kept: list[int]) -> Iterator[_Words]:
        k, alphabet = self._landmarks.k, self._landmarks.alphabet
        while rows := list(islice(table.rows, min(self._kernel.batch, 8192))):
            texts = [cells[table.column] for _, cells in rows]
            words = clean_words(texts, range(len(texts)), k, alphabet)
            if words is None:
                words, good = sorted_out(texts, k, alphabet, partial(self._reject, rows))
                rows = [rows[index] for index in good]
            self.tally.embedded += len(rows)
            yield words, partial(_kept_columns, rows, kept)

    def _reject(self, rows: list[Row], index: int, fault: str) -> None:
        if not self._reading.skip:
            cures = ["--windows slides along longer sequences"] * ("has length" in fault)
            cures += ["--header marks a header"] * (index == 0 == self.tally.embedded)
            advice = "; ".join([*cures, f"{_SKIP} such rows"])
            raise InputError(f"{fault} ({advice})", self._name, rows[index][0])
        self.first_skipped = self.first_skipped or InputError(fault, None, rows[index][0])
        self.tally.skipped += 1

    def _of_long_cells(self, table: Table, kept: list[int]) -> Iterator[_Words]:
        def pieces() -> Iterator[tuple[tuple[int, Row], str, bool]]:
            for number, row in enumerate(table.rows, 1):
                if not row[1][table.column] and not self._reading.skip:
                    message = f"the sequence is missing ({_SKIP} such rows)"
                    raise InputError(message, self._name, row[0])
                yield (number, row), row[1][table.column], True

        def columns(batch: Windows[tuple[int, Row]]) -> list[Column]:
            owners, positions = batch.places()
            numbers, rows = zip(*batch.pieces, strict=True)
            cells = _kept_columns([rows[owner] for owner in owners.tolist()], kept)
            return [np.array(numbers)[owners], positions, *cells]

        try:
            for batch in self._slide(pieces()):
                yield batch.words, partial(columns, batch)
        except ForeignSymbol as error:
            line, cells = error.args[0][1]
            fault = fault_of(cells[table.column], None, self._landmarks.alphabet)
            raise InputError(f"{fault} ({_SKIP} the windows over it)", self._name, line) from None

    def _of_records(self, pieces: Iterator[Piece]) -> Iterator[_Words]:
        alphabet = self._landmarks.alphabet

        def symbols(text: str) -> str:
            return text if alphabet.spaced else sequences.without_blanks(text)

        def columns(batch: Windows[Piece]) -> list[Column]:
            owners, positions = batch.places()
            ids = [piece.id for piece in batch.pieces]
            return [list(map(ids.__getitem__, owners.tolist())), positions]

        try:
            for batch in self._slide((x, symbols(x.text), x.is_first) for x in pieces):
                yield batch.words, partial(columns, batch)
        except ForeignSymbol as error:
            piece, index, position = error.args
            line, symbol = piece.locate(index, alphabet.spaced)
            raise InputError(
                f"{excerpt(symbol)} at position {position + 1:,} of the record {excerpt(piece.id)} "
                f"is not in the alphabet {alphabet}{alphabet._cure(symbols(piece.text))} "
                f"({_SKIP} the windows over it)",
                self._name,
                line,
            ) from None

    def _slide(self, pieces: Iterator[tuple[Owner, str, bool]]) -> Iterator[Windows[Owner]]:
        k, alphabet = self._landmarks.k, self._landmarks.alphabet
        return slide(pieces, k, alphabet, self._reading.skip, self._kernel.batch, self.tally)


def _kept_columns(rows: list[Row], kept: list[int]) -> list[Column]:
    return [[cells[at] for _, cells in rows] for at in kept]
