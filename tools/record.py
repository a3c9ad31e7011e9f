"""Adds results to the package's data. Entries that are there are never changed.

    python tools/record.py sets --edition 2 FILE...   landmarks files from `multilat find --search`
    python tools/record.py proofs FILE...             output of `multilat dimension --prove --json`

A set is added if it is smaller than any that `find` gives, or than any quick one, since only those
are joined. It is checked again first, and by a second method where one answers in time.
"""

from __future__ import annotations

import argparse
import json
from dataclasses import asdict
from pathlib import Path

from multilat import Landmarks, LimitError, check
from multilat.bounds import known
from multilat.checking import auto
from multilat.checking.question import Question
from multilat.finding import catalogue
from multilat.jobs.job import Job

SECOND_OPINION_SECONDS = 3


def append(path: Path, record: catalogue.Entry | known.Proof) -> None:
    with path.open("a", encoding="utf-8") as stream:
        stream.write(json.dumps(asdict(record), ensure_ascii=False) + "\n")
    catalogue.entries.cache_clear()
    known.proofs.cache_clear()
    print(f"added {asdict(record).get('name') or asdict(record)['command']}", flush=True)


def add_set(landmarks: Landmarks, edition: int, name: str | None = None) -> None:
    k, a, size, doubly = landmarks.k, landmarks.a, len(landmarks), "--doubly" in landmarks.origin
    rivals = [
        entry
        for entry in catalogue.entries()
        if entry.a == a and entry.k >= k and entry.size <= size and entry.doubly >= doubly
    ]
    if not name and any(entry.quick or entry.k == k for entry in rivals):
        return
    job = Job(threads=1)
    answer = auto.solve(Question(landmarks.codes, a, doubly), job)
    if not answer.resolving:
        raise SystemExit(f"does not resolve: {landmarks.origin}")
    checked = {answer.method}
    # On the longer of the small alphabets' words, the second method would never end.
    if job.work < catalogue.QUICK_WORK and (a > 5 or k < 15 or a**k <= 2**25):
        options = {"doubly": doubly, "threads": 1, "time_limit": SECOND_OPINION_SECONDS}
        try:
            verdict = check(landmarks, confirm=True, **options)
            checked |= {verdict.method, verdict.confirmed_by} if verdict.confirmed_by else set()
        except LimitError:
            pass
    usual = catalogue.usual_alphabet(a)
    name = name or f"{usual if usual.isalpha() else f'a{a}'}-{k}-{size}{'-doubly' * doubly}"
    words = " ".join(Landmarks.from_codes(landmarks.codes, a))
    found = landmarks.origin
    entry = catalogue.Entry(name, k, a, doubly, edition, found, sorted(checked), job.work, words)
    append(catalogue.PATH, entry)


def add_proof(result: dict) -> None:
    k, a, doubly, lower = (result[name] for name in ("k", "a", "doubly", "lower"))
    if not result.get("nodes"):
        print(f"skipped H({k},{a}): no search ruled out a size")
        return
    same = [p for p in known.proofs() if (p.k, p.a, p.doubly) == (k, a, doubly)]
    implied = known.known_bounds(k, a, doubly).below
    if lower < result["upper"] and implied.proved and implied.value >= lower:
        return  # An unfinished proof that adds nothing.
    if not any(proof.lower >= lower for proof in same):
        command = f"multilat dimension -k {k} -a {a} --prove{' --doubly' * doubly}"
        nodes, seconds = result["nodes"][str(lower - 1)], float(f"{result['seconds']:.2g}")
        append(known.PROOFS, known.Proof(k, a, doubly, lower, command, nodes, seconds))


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("kind", choices=["sets", "proofs"])
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--edition", type=int, help="above that of every released entry")
    parser.add_argument("--name", help="add the set under this name, whatever its size")
    arguments = parser.parse_args()
    if arguments.kind == "proofs":
        for path in arguments.files:
            add_proof(json.loads(path.read_text()))
        return
    if arguments.edition is None:
        parser.error("sets need an --edition")
    for landmarks in sorted(map(Landmarks.load, arguments.files), key=lambda x: (x.a, x.k, len(x))):
        add_set(landmarks, arguments.edition, arguments.name)


if __name__ == "__main__":
    main()
