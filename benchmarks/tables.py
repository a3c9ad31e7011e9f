"""Whole commands on a million rows of `id,peptide,label`, with both other columns kept."""

from __future__ import annotations

import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from common import PROGRAM, RANDOM, in_turns, process, publish, ratio, require, run, seconds, spread
from datasets import ROOT, AbsentData
from multilat import default_landmarks

ROWS, RUNS = 10**6, 5
PEER = ROOT.parent / "shared" / "peers" / "polars_embed.py"
PROTEIN = "ACDEFGHIKLMNPQRSTVWY"
KEEP = ("--keep", "id,label", "-q")


def _words(count: int, low: int, high: int, letters: str = PROTEIN) -> pl.Series:
    codes = np.frombuffer(letters.encode(), np.uint8)[
        RANDOM.integers(len(letters), size=(count, high))
    ]
    codes[np.arange(high) >= RANDOM.integers(low, high + 1, size=(count, 1))] = 0
    return pl.Series(codes.view(f"S{high}").ravel().tolist()).cast(pl.String)


def _table(path: Path, count: int, **words: pl.Series) -> pl.DataFrame:
    ids = "p" + pl.int_range(count, eager=True).cast(pl.String)
    frame = pl.DataFrame({"id": ids, **words, "label": RANDOM.integers(2, size=count)})
    frame.write_csv(path)
    return frame


class _Command:
    def __init__(self, *words: Any) -> None:
        self._words, self.peak = words, 0.0

    def __call__(self) -> float:
        time, peak = process(*self._words)
        self.peak = max(self.peak, peak)
        return time


def _row(work: str, ours: _Command, name: str, theirs: _Command, runs: int = RUNS) -> list[str]:
    own, other = in_turns([ours, theirs], runs)
    return [
        work,
        f"{spread(own, seconds)}, {ours.peak:.0f} MB",
        f"{name}: {spread(other, seconds)}, {theirs.peak:.0f} MB",
        spread(own / other, ratio),
    ]


def files() -> None:
    if not PEER.exists():
        raise AbsentData(f"this needs the script {PEER}")
    rows = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        source, marks, back = folder / "in.csv", folder / "marks.txt", folder / "back.txt"
        words = _table(source, ROWS, peptide=_words(ROWS, 8, 8))["peptide"].to_list()
        default_landmarks(8, "protein").save(marks)
        embed = *PROGRAM, "embed", source, "-l", marks
        for format, read in (
            ("tsv", Path.read_bytes),
            ("parquet", lambda x: pl.read_parquet(x).rows()[::997]),
        ):
            ours, theirs = folder / f"ours.{format}", folder / f"theirs.{format}"
            for threads in (2, 1):
                script = _Command(
                    "/usr/bin/env",
                    f"POLARS_MAX_THREADS={threads}",
                    sys.executable,
                    PEER,
                    source,
                    marks,
                    theirs,
                )
                command = _Command(*embed, *KEEP, "-o", ours, "--threads", threads)
                rows.append(
                    _row(
                        f"`embed` to {format}, {threads} thread{'s' * (threads > 1)}",
                        command,
                        "Polars",
                        script,
                    )
                )
            require(read(ours) == read(theirs), format)
        process(*embed, "-q", "-o", folder / "ours.npy")
        for threads in (2, 1):
            text, array = (
                _Command(*PROGRAM, "decode", folder / f"ours.{x}", "-o", back, "--threads", threads)
                for x in ("tsv", "npy")
            )
            rows.append(
                _row(
                    f"`decode` from tsv, {threads} thread{'s' * (threads > 1)}",
                    text,
                    "from npy",
                    array,
                    3,
                )
            )
            require(text() and back.read_text().split() == words, "decode")
        whole = source.read_bytes()
        source.write_bytes(whole + whole.partition(b"\n")[2] * 9)
        for format in ("tsv", "parquet"):
            time, peak = process(*embed, *KEEP, "-o", folder / f"ours.{format}")
            rows.append(
                [f"`embed` of ten million to {format}", f"{seconds(time)}, {peak:.0f} MB", "", ""]
            )
    publish("files", ("Work", "multilat", "Peer", "Time over the peer's"), rows)


def options() -> None:
    """Each is set against plain words that give vectors of the same width."""
    rows = []
    with tempfile.TemporaryDirectory() as name:
        source, plain, out, back = (
            Path(name, x) for x in ("in.csv", "plain.csv", "out.tsv", "back.txt")
        )

        def compare(shown: str, k: int, letters: str, expected: pl.Series, *flags: Any) -> None:
            alphabet = "dna" if letters.startswith("ACGT") else "protein"
            ours = _Command(
                *PROGRAM, "embed", source, "-a", alphabet, *flags, *shown.split(), "-o", out
            )
            base = _Command(
                *PROGRAM,
                "embed",
                plain,
                "-a",
                letters,
                "-k",
                k,
                "--edition",
                2,
                *flags,
                "-o",
                Path(name, "base.tsv"),
            )
            if flags == KEEP:
                _table(plain, ROWS, word=_words(ROWS, k, k, letters))
            rows.append(_row(f"`{shown}`", ours, "plain", base))
            sample = out.read_text().split("\n", 2001)[:2001]
            out.write_text("\n".join([*sample, ""]))
            process(*PROGRAM, "decode", out, "-o", back)
            require(back.read_text().splitlines() == expected[:2000].to_list(), shown)

        words = _table(source, ROWS, word=_words(ROWS, 8, 11))["word"]
        for pad in ("right", "middle"):
            compare(f"-k 8-11 --pad {pad}", 11, PROTEIN + "B", words, *KEEP)
        words = _table(source, ROWS, word=_words(ROWS, 20, 20, "ACGT" * 10 + "NR"))["word"]
        compare("-k 20 --invalid keep", 20, "ACGTN", words.str.replace_all("R", "N"), *KEEP)
        words = _table(source, ROWS, word=_words(ROWS, 20, 20, "ACGT-."))["word"]
        compare("-k 20 --gaps", 20, "ACGTN", words.str.replace_all(".", "-", literal=True), *KEEP)
        words = _table(source, ROWS, word=_words(ROWS, 30, 30, "ACGT"))["word"]
        compare("-k 20 --edition 2 --part 5-24", 20, "ACGT", words.str.slice(4, 20), *KEEP)
        frame = _table(source, ROWS, alpha=_words(ROWS, 8, 15), beta=_words(ROWS, 8, 15))
        compare(
            "-k 8-15 --join alpha,beta",
            30,
            PROTEIN + "B",
            frame["alpha"] + "\t" + frame["beta"],
            *KEEP,
        )
        words = _words(ROWS // 4, 20, 20, "ACGT")
        source.write_text("".join(f">r{at}\n{word}\n" for at, word in enumerate(words)))
        plain.write_bytes(source.read_bytes())
        compare("-k 20 --edition 2 --records", 20, "ACGT", words, "-q", "--input-format", "fasta")
    publish("options", ("Options", "multilat", "Peer", "Time over the peer's"), rows)


if __name__ == "__main__":
    run(files, options)
