"""Reduced Gröbner bases from the program Singular, a process to a call."""

from __future__ import annotations

import math
import re
import subprocess
import threading
from collections.abc import Sequence
from dataclasses import replace
from time import monotonic

from multilat import _core
from multilat.algebra.ideal import System
from multilat.algebra.terms import Polynomial, as_text
from multilat.errors import MultilatError
from multilat.exports.singular import ideal, ring
from multilat.jobs.processes import start

COMMAND = ["Singular", "--quiet", "--no-rc", "--no-stdlib", "--no-tty", "--no-warn", "--no-shell"]
_TERM = re.compile(r"([+-]?)(\d*)\*?((?:z\d+(?:\^\d+)?\*?)*)")


def bases(
    system: System, extras: Sequence[Polynomial], seconds: float, control: _core.Control
) -> list[System] | None:
    """The reduced basis of the system with each extra in turn, or None if that takes too long."""
    first = [p for p in system.generators if system.is_basis or max(map(len, p)) <= 1]
    rest = [p for p in system.generators if not system.is_basis and max(map(len, p)) > 1]
    script = (
        ring(system.prime, system.variables) + "option(redSB); option(intStrategy); short = 0;\n"
    )
    if seconds < math.inf:  # This ends it even if its parent is killed.
        script += f'system("alarm", {math.ceil(seconds) + 5});\n'
    script += ideal("B", first) + ideal("G", rest)
    if system.is_basis:
        script += 'attrib(B, "isSB", 1);\n'
    else:
        script += "B = std(B); B = std(B + simplify(reduce(G, B), 7));\n"
    for extra in extras:
        script += f'print("basis " + string(std(B + reduce({as_text(extra)}, B))));\n'
    output = _run(script + "quit;\n", seconds, control)
    if output is None:
        return None
    lines = output.splitlines()
    # Singular reports an error and goes on, so anything unexpected voids the whole run.
    if len(lines) != len(extras) or not all(line.startswith("basis ") for line in lines):
        raise MultilatError(f"Singular failed: {output.strip()[:300] or 'it printed nothing'}")
    parsed = ([_parse(text) for text in line[6:].split(",")] for line in lines)
    return [replace(system, generators=basis, is_basis=True) for basis in parsed]


def _run(script: str, seconds: float, control: _core.Control) -> str | None:
    deadline = monotonic() + seconds
    with start(COMMAND) as child:
        talk = _Talk(child, script.encode())
        try:
            while talk.is_alive() and monotonic() < deadline:
                control.poll()
                talk.join(0.05)
            if talk.is_alive():
                return None
        finally:
            child.kill()
            talk.join()
    if child.returncode != 0:
        raise MultilatError(f"Singular ended with status {child.returncode}")
    return talk.output.decode(errors="replace")


class _Talk(threading.Thread):
    """Feeds a child its input, and collects its output."""

    def __init__(self, child: subprocess.Popen[bytes], data: bytes) -> None:
        super().__init__(name="multilat")
        self._child, self._data, self.output = child, data, b""
        self.start()

    def run(self) -> None:
        self.output = self._child.communicate(self._data)[0]


def _parse(text: str) -> Polynomial:
    polynomial: Polynomial = {}
    for term in re.findall(r"[+-]?[^+-]+", text.strip()):
        match = _TERM.fullmatch(term)
        if not match:
            raise MultilatError(f"Singular printed a term that cannot be read: {term[:80]}")
        powers = re.findall(r"z(\d+)(?:\^(\d+))?", match[3])
        monomial = sorted(int(name) - 1 for name, power in powers for _ in range(int(power or 1)))
        polynomial[tuple(monomial)] = int(match[1] + (match[2] or "1"))
    return polynomial
