"""Feeds damaged files to every reader. Each must give a result or an InputError.

python tools/fuzz_readers.py [ROUNDS [SEED]]
"""

from __future__ import annotations

import gzip
import sys
import tempfile
import warnings
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from random import Random

from multilat import Alphabet, InputError, Landmarks, default_landmarks, dimension
from multilat.embedding.streaming import FileEmbedding, Reading
from multilat.files.source import open_source
from multilat.files.tables.sets import read_batch
from multilat.files.tables.timings import read_timings
from multilat.files.vectors.reading import open_embedding
from multilat.jobs.job import Job

STORED = Path(__file__).parent.parent / "tests" / "stored"
TEXTS = [
    b'Title\nid,seq,y\nr1,ACGT,1\n"r,2",TTGA,0\n',
    b"title\n>a x\nACGTN\n;note\nACGTAC\n>b\n\n",
    b"@a\nACG\nTA\n+\n@II\nII\n@b\n\n+\n\n",
    b"k\ta\tset\n2\t3\t02,11\n",
    b"R\talphabet\tk\nAC,GT\tA,C,G,T\t2\n",
    b"method,k,a,mean\nx,2,2,0.5\n",
    b"R = {'ACGT', 'TTGA'}\n",
]
TOKENS = [bytes([byte]) for byte in b"\n\r\t ,;\"'#>@+-0.9AN\x00\xff\xa0\x0c\x1f"]
TOKENS += [
    b"\xff\xfe",
    b"\xef\xbb\xbf",
    b"word",
    b"seq",
    b"9" * 30,
    *(x.encode() for x in "²İß\x85\u2028"),
]


def _embed(path: Path, random: Random) -> None:
    alphabet = random.choice(["dna", "dna", "dna", "protein", "ACGT,TTGA,1", "40"])
    reading = Reading(
        format=random.choice([None] * 6 + ["table", "fasta", "fastq"]),
        column=random.choice([None, None, None, "2", "seq"]),
        header=random.choice([None, None, None, True, False]),
        keep=random.choice([(), (), (), ["all"], ["3"]]),
        windows=random.random() < 0.3,
        skip=random.random() < 0.5,
    )
    with open_source(path) as source:
        landmarks = default_landmarks(random.choice([4, 4, 1]), alphabet)
        for batch in FileEmbedding(source, landmarks, reading).batches(Job(1)):
            assert {len(column) for column in batch.columns()} == {len(batch.vectors)}


def _vectors(path: Path, random: Random) -> None:
    with open_source(path) as source:
        reader = open_embedding(source)
        landmarks = reader.recorded(Alphabet("dna")) or default_landmarks(4, "dna")
        for vectors, _ in reader.batches(landmarks, 2):
            assert vectors.shape[1] == len(landmarks)


READERS: list[Callable[[Path, Random], object]] = [
    _embed,
    _embed,
    _vectors,
    lambda path, random: Landmarks.load(path, random.choice([None, "dna", 40])),
    lambda path, _: read_batch(path),
    lambda path, _: read_timings(path),
    lambda path, _: dimension(11, 2, checkpoint=path, time_limit=0),
]


def damaged(data: bytes, random: Random) -> bytes:
    for _ in range(random.choice([1, 1, 2, 3, 8])):
        at = random.randrange(len(data) + 1)
        end = at + random.choice([0, 0, 1, 1, 5, len(data) // 2])
        source = random.randrange(len(data) + 1)
        patch = random.choice(
            [b"", random.choice(TOKENS), random.randbytes(1), data[source : source + 12]]
        )
        data = data[:at] + random.choice([patch, random.choice(TOKENS)]) + data[end:]
    return gzip.compress(data) if random.random() < 0.03 else data


def main(rounds: int = 50_000, seed: int = 0) -> None:
    stored = sorted(path for path in STORED.iterdir() if path.stat().st_size < 6000)
    samples = TEXTS * 2 + [path.read_bytes() for path in stored]
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        path = Path(folder, "input")
        for number in range(rounds):
            random = Random(f"{seed}:{number}")
            path.write_bytes(data := damaged(random.choice(samples), random))
            try:
                for reader in READERS:
                    with suppress(InputError):
                        reader(path, random)
            except Exception as error:
                error.add_note(f"round {number}: {data[:400]!r}")
                raise
    print(f"every reader survived {rounds:,} damaged files")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
