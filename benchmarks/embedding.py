"""Embedding and decoding, on one thread. It writes about 3 GB to a temporary folder."""

from __future__ import annotations

import os
import tempfile
from functools import partial
from pathlib import Path
from statistics import mean

import numpy as np
from rapidfuzz.distance import Hamming
from rapidfuzz.process import cdist
from sklearn.preprocessing import OneHotEncoder

import peers
from common import PROGRAM, process, publish, random_words, ratio, require, run, seconds, timed
from datasets import named_set
from multilat import Landmarks, decode, default_landmarks, embed

Row = tuple[str, ...]


def _in_memory() -> list[Row]:
    landmarks = named_set("protein-8-77")
    letters = np.array(landmarks.alphabet.symbols, "S1")[random_words(10**6, landmarks)]
    array = letters.view("S8").ravel()
    words = array.astype("U8").tolist()
    ours, vectors = timed(lambda: embed(words, landmarks, threads=1), 7)
    fuzz, expected = timed(
        lambda: cdist(words, landmarks.words, scorer=Hamming.distance, dtype=np.uint8), 3
    )
    hot = timed(lambda: OneHotEncoder().fit_transform(np.array(words).view("U1").reshape(-1, 8)))[0]
    packed, again = timed(lambda: embed(array, landmarks, threads=1), 7)
    fill = timed(lambda: np.full(vectors.shape, 1, vectors.dtype), 7)[0]
    require(np.array_equal(vectors, expected) and np.array_equal(again, expected), "embed")
    work = "A million octapeptides from `str`"
    return [
        (
            work,
            seconds(ours),
            f"RapidFuzz `cdist`, {seconds(fuzz)}",
            f"{ratio(fuzz / ours)} faster",
        ),
        (
            work,
            seconds(ours),
            f"`OneHotEncoder`, {seconds(hot)}",
            f"{ratio(hot / ours)} faster",
        ),
        (
            "The same from a bytes array",
            seconds(packed),
            f"filling the output, {seconds(fill)}",
            f"{ratio(packed / fill)} its time",
        ),
    ]


def _write_zeros(path: Path, size: int) -> None:
    block = bytes(2**21)
    with path.open("wb") as stream:
        for _ in range(size // len(block)):
            stream.write(block)
        stream.flush()
        os.fsync(stream.fileno())


def _genome() -> list[Row]:
    landmarks, peaks = default_landmarks(21, "dna"), []
    with tempfile.TemporaryDirectory() as folder:
        source, out = Path(folder, "genome.fa"), Path(folder, "out.npy")
        for size in (10**7, 10**8):
            codes = np.random.default_rng(0).integers(4, size=size, dtype=np.uint8)
            lines = np.full((size // 80, 81), b"\n", "S1")
            lines[:, :80] = np.array(list("ACGT"), "S1")[codes].reshape(-1, 80)
            source.write_bytes(b">chromosome\n" + lines.tobytes())
            os.sync()
            ours, peak = process(
                *PROGRAM, "embed", source, "-k21", "-adna", "--threads", 1, "-q", "-o", out
            )
            peaks.append(peak)
            vectors, length = np.load(out, mmap_mode="r"), out.stat().st_size
            for at in (*range(0, size - 21, size // 997), size - 21):
                expected = (codes[at : at + 21] != landmarks.codes).sum(axis=1)
                require(
                    len(vectors) == size - 20 and np.array_equal(vectors[at], expected), "FASTA"
                )
            del vectors
            out.unlink()
        plain = timed(partial(_write_zeros, out, length))[0]
    peer = f"writing and syncing {length / 1e9:.1f} GB, {seconds(plain)}"
    return [
        (
            "All 21-mers of 100 Mb, to npy",
            seconds(ours),
            peer,
            f"{ratio(ours / plain)} its time",
        ),
        ("Its peak memory", f"{peaks[1]:.0f} MB", f"at 10 Mb, {peaks[0]:.0f} MB", ""),
    ]


def _decoding(work: str, landmarks: Landmarks, count: int, sample: int) -> Row:
    codes = random_words(count, landmarks)
    vectors = embed(codes, landmarks)
    ours, words = timed(lambda: decode(vectors, landmarks, threads=1), 2)
    require(words == list(Landmarks.from_codes(codes, landmarks.alphabet)), work)
    answers, times = zip(
        *(peers.cp_sat_decode(x, landmarks, 10) for x in vectors[:sample]), strict=True
    )
    require(all(x in (None, y) for x, y in zip(answers, codes.tolist(), strict=False)), "CP-SAT")
    capped = None in answers
    peer = (
        f"CP-SAT, {seconds(mean(times))}" + f" ({answers.count(None)} of {sample} capped)" * capped
    )
    return (
        work,
        seconds(ours / count),
        peer,
        f"{ratio(mean(times) * count / ours, capped)} faster",
    )


def speed() -> None:
    rows = [*_in_memory(), *_genome()]
    rows.append(_decoding("Decoding an octapeptide", default_landmarks(8, "protein"), 50_000, 50))
    rows.append(_decoding("Decoding a DNA 31-mer", default_landmarks(31, "dna"), 2000, 3))
    publish("embedding", ("Work", "multilat", "Peer", "Ratio"), rows)


if __name__ == "__main__":
    run(speed)
