"""A second checker, written from docs/certificates.md alone, in Python's own integers."""

from itertools import product
from math import gcd

PRIME = 32749


class Refused(Exception):
    pass


def require(holds):
    if not holds:
        raise Refused


def proved(text):
    """The words, the alphabet's size and `doubly`, or None if the text is no proof."""
    try:
        return _Checker(text).claim
    except (Refused, ValueError, IndexError, StopIteration):
        return None


class _Checker:
    def __init__(self, text):
        lines = text.split("\n")
        require(lines[0].split() == ["multilat", "certificate", "1"])
        self.n, self.k, self.doubly, spaced = map(int, lines[1].split()[1::2])
        _, a, *symbols = lines[2].split()
        self.a = int(a)
        self.words = [
            [symbols.index(x) for x in (line.split() if spaced else line)]
            for line in lines[3 : 3 + self.n]
        ]
        require(len(symbols) == self.a and {len(word) for word in self.words} == {self.k})
        self.tokens = " ".join(lines[3 + self.n :]).split()[::-1]
        require(self.takes("nodes"))
        self.nodes, self.open, self.blocks = self.number(), set(range(self.k)), []
        while self.takes("step"):
            self.prove(self.step())
        require(self.tokens == ["end"] and not self.open)
        self.claim = self.words, self.a, bool(self.doubly)

    def takes(self, word):
        return self.tokens[-1] == word and self.tokens.pop()

    def number(self):
        return int(self.tokens.pop())

    def numbers(self, count):
        return [self.number() for _ in range(count)]

    def step(self):
        """The block, as a list of equations, each a list of cells."""
        count, m = self.numbers(2)
        columns = [x - 1 for x in self.numbers(count)]
        require(count > 0 and len(set(columns)) == count and self.open >= set(columns))
        self.open -= set(columns)
        block = []
        for _ in range(m):
            counts = [[0] * self.a for _ in range(self.k)]
            terms = self.numbers(self.number())
            for term in terms:
                require(term != 0)
                for column, symbol in enumerate(self.words[abs(term) - 1]):
                    counts[column][symbol] += 1 if term > 0 else -1
            require(not any(any(counts[column]) for column in self.open))
            require(not self.doubly or sum(counts[0]) == 0)
            block.append([[x - counts[column][0] for x in counts[column]] for column in columns])
        return block

    def prove(self, block):
        while block[0] and self.takes("digit"):
            j = self.number() - 1
            require(j >= 0)
            cells = [row.pop(j) for row in block]
            moduli = [gcd(*(x for cell in row for x in cell)) for row in block]
            residues = {
                tuple(x[s] % g if g else x[s] for x, g in zip(cells, moduli, strict=True))
                for s in range(self.a)
            }
            require(len(residues) == self.a)
        if not (width := len(block[0])):
            return
        rows = [[x for cell in row for x in cell] for row in block]
        rows = [[x // g for x in row] for row in rows if (g := gcd(*row))]
        if self.takes("same"):
            number = self.number()
            require(number > 0 and self.blocks[number - 1] == (width, rows))
            return
        if self.takes("table"):
            words = product(*(range(j * self.a, (j + 1) * self.a) for j in range(width)))
            require(
                len({tuple(sum(row[x] for x in word) for row in rows) for word in words})
                == self.a**width
            )
        else:
            require(self.takes("lattice"))
            self.lattice(rows, width)
        self.blocks.append((width, rows))

    def lattice(self, equations, width):
        d, self.shift, _ = self.numbers(3)
        rows, self.levels = [], []
        for t in range(d):
            rows.append([x for _ in range(width) for x in [0, *self.numbers(self.a - 1)]])
            times = self.numbers(len(equations) + t + 1)
            require(times[-1] > 0)
            g = [
                sum(x * row[j] for x, row in zip(times, equations + rows, strict=True))
                for j in range(width * self.a)
            ]
            self.levels.append((times[len(equations) :], g))
        require(_rank(equations + rows) == width * (self.a - 1))
        self.walk([], 0, [0] * (width * self.a))

    def walk(self, xs, total, w):
        if len(xs) == len(self.levels):
            return require(not any(xs))
        self.nodes -= 1
        require(self.nodes >= 0)
        m, g = self.levels[len(xs)]
        centre = sum(x * y for x, y in zip(xs, m, strict=False))
        lowest = -(centre // m[-1])
        for side in (1, -1) if any(xs) else (1,):
            for x in range(lowest - (side < 0), side * 2**15, side):
                v = centre + x * m[-1]
                y = side * ((abs(v) + (1 << self.shift) // 2) >> self.shift)
                after = [p + y * q for p, q in zip(w, g, strict=True)]
                cells = [after[at : at + self.a] for at in range(0, len(w), self.a)]
                if total + y * v > sum(max(cell) - min(cell) for cell in cells):
                    break
                self.walk([*xs, x], total + y * v, after)
            else:
                raise Refused


def _rank(rows):
    rows, rank = [[x % PRIME for x in row] for row in rows], 0
    while rows:
        row = rows.pop()
        if pivots := [j for j, x in enumerate(row) if x]:
            j, rank = pivots[0], rank + 1
            inverse = pow(row[j], -1, PRIME)
            rows = [
                [(x - other[j] * inverse * y) % PRIME for x, y in zip(other, row, strict=True)]
                for other in rows
            ]
    return rank
