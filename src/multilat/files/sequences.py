"""FASTA and FASTQ, in pieces, so that no chromosome is ever held whole.

The libraries for these formats take whole records, and refuse wrapped FASTQ and FASTA comments.
"""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from multilat.alphabet import excerpt
from multilat.errors import InputError, InputWarning, LimitError
from multilat.files.source import MAX_LINE, lines_of

_MARKED_LINE = re.compile(r"\n[ \t]*[>;]")
_TITLE_LINES = 20


class Piece(NamedTuple):
    """Some of a record's sequence, with its line ends still in it."""

    id: str
    line: int
    text: str
    is_first: bool

    def locate(self, index: int, spaced: bool) -> tuple[int, str]:
        """The line of the piece's index-th symbol, and the symbol."""
        for number, line in enumerate(self.text.split("\n"), self.line):
            symbols = line.split() if spaced else without_blanks(line)
            if index < len(symbols):
                return number, symbols[index]
            index -= len(symbols)
        raise IndexError(index)


def without_blanks(text: str) -> str:
    return text.replace("\n", "").replace(" ", "").replace("\t", "")


def detect_format(head: str) -> str | None:
    """`fasta` or `fastq`, if a file's first text looks like one."""
    lines = [line.strip() for line in head.split("\n") if line.strip()]
    for number, line in enumerate(lines[:_TITLE_LINES]):
        following = next((x for x in lines[number + 1 :] if x[0] not in ">;"), "")
        if line[0] in ">@" and not set(following) & set(",;\t"):
            if line[0] == ">":
                return "fasta"
            if len(lines) <= number + 2 or any(x[0] == "+" for x in lines[number:]):
                return "fastq"
    return None


def _name(header: str) -> str:
    return next(iter(header.strip()[1:].split(maxsplit=1)), "")


def _skip_title(text: str, source: str, line: int) -> None:
    if re.fullmatch(r"[A-Z*\-\s]{20,}|[ACGTUNacgtun\s]+", text):
        raise InputError("there is sequence before the first record's header", source, line)
    note = f"{source}, line {line}: skipped {excerpt(text.strip())} before the first record"
    warnings.warn(note, InputWarning, stacklevel=2)


def read_fasta(blocks: Iterable[str], source: str) -> Iterator[Piece]:
    name: str | None = None
    line = 0
    for text in _whole_headers(blocks, source):
        at = 0
        while at < len(text):
            # The search for a mark is far quicker than the pattern.
            plain = at == 0 and ">" not in text and ";" not in text
            mark = None if plain else _MARKED_LINE.search(text, at)
            body = text[at : mark.start() if mark else len(text)]
            if name is not None:
                yield Piece(name, line, body, False)
            elif body.strip():
                _skip_title(body, source, line + body[: len(body) - len(body.lstrip())].count("\n"))
            line += body.count("\n") + bool(mark)
            if not mark:
                break
            at = text.find("\n", mark.end()) % (len(text) + 1)
            if mark[0].endswith(">"):
                name = _name(text[mark.start() : at])
                yield Piece(name, line, "", True)


def _whole_headers(blocks: Iterable[str], source: str) -> Iterator[str]:
    """The text with a line end before it, never cut inside a header, a comment or a short line."""
    rest = "\n"
    for block in blocks:
        text = rest + block
        cut = text.rfind("\n")
        if cut < 0 or (len(text) - cut > 4096 and text[cut:].lstrip()[:1] not in ">;"):
            cut = max(cut, text.rfind(" ", len(text) - 100)) if " " in text[-100:] else len(text)
        if len(text) - cut > MAX_LINE:
            raise LimitError(f"a header is past the limit of {MAX_LINE:,} characters", source)
        yield text[:cut]
        rest = text[cut:]
    yield rest


def read_fastq(blocks: Iterable[str], source: str) -> Iterator[Piece]:
    """Qualities may be wrapped and may begin with @, so they are counted off."""
    lines, started = enumerate(lines_of(blocks, source), 1), False
    for first, header in lines:
        if not header.strip():
            continue
        if not header.lstrip().startswith("@"):
            if started:
                message = f"a record should begin with @, not {excerpt(header.strip())}"
                raise InputError(message, source, first)
            _skip_title(header, source, first)
            continue
        started, name, length, is_first = True, _name(header), 0, True
        for number, line in lines:
            if line.lstrip().startswith("+"):
                break
            if line.startswith("@"):
                raise InputError("the record has no qualities", source, first)
            yield Piece(name, number, line, is_first)
            length, is_first = length + len(line.strip()), False
        else:
            raise InputError("the record is cut short: it has no qualities", source, first)
        if is_first:
            yield Piece(name, first, "", True)
        missing = length
        while missing > 0 and (entry := next(lines, None)):
            missing -= len(entry[1].strip())
        if missing:
            message = f"the record's qualities are not as many as its {length:,} symbols"
            raise InputError(message, source, first)
