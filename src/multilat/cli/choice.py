"""The landmarks that `-l`, `-k` and `-a` choose."""

from typing import Annotated

from typer import Option

from multilat.errors import InputError
from multilat.finding.editions import default_landmarks
from multilat.landmarks import Landmarks

File = Annotated[
    str | None, Option("--landmarks", "-l", metavar="FILE", help="Your own landmarks.")
]
Length = Annotated[
    int | None, Option("-k", metavar="K", help="Use the default landmarks, which never change.")
]
Edition = Annotated[
    int | None, Option(metavar="N", help="Of -k's landmarks. 2 is far shorter for long words.")
]
Check = Annotated[bool, Option("--check/--no-check", help="Refuse landmarks that do not resolve.")]
Invalid = Annotated[
    str, Option("--invalid", metavar="error|skip", help="What to do with a bad word or window.")
]
CheckLimit = Annotated[
    float | None, Option("--time-limit", metavar="SECONDS", help="For checking the landmarks.")
]


def chosen(
    file: str | None, k: int | None, alphabet: str | None, edition: int | None, data: str
) -> Landmarks | None:
    if file == data == "-":
        raise InputError("the landmarks and the input cannot both be standard input")
    if edition is not None and (file is not None or k is None):
        raise InputError("--edition chooses the landmarks of -k, so it goes with -k and not -l")
    if file is not None:
        landmarks = Landmarks.load(file, alphabet)
        if k not in (None, landmarks.k):
            raise InputError(f"its words have length {landmarks.k}, not {k}", file)
        return landmarks
    if k is None:
        return None
    if alphabet is None:
        raise InputError("-k needs an alphabet, such as -a dna")
    return default_landmarks(k, alphabet, edition=1 if edition is None else edition)


def required(
    file: str | None, k: int | None, alphabet: str | None, edition: int | None, data: str
) -> Landmarks:
    landmarks = chosen(file, k, alphabet, edition, data)
    if landmarks is None:
        raise InputError("give the landmarks with -l FILE, or a word length with -k")
    return landmarks
