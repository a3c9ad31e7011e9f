// Checks a multilat certificate, version 1. docs/certificates.md has the format and the proof.
//   cc -O3 verify.c -o verify && ./verify FILE [PART PARTS]
// It exits with 0 (proved), 1 (rejected) or 2 (unreadable). All of the parts together are a proof.
// It uses only integers. Each signed one is kept in range by a test, and a hash wraps on purpose.
#include <setjmp.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef int64_t Int;
enum { PROVED, REJECTED, UNREADABLE, STOPPED, LANES = 8, BIG = (1 << 30) - 1, PRIME = 32749 };
#define FOR(i, count) for (Int i = 0; i < (count); ++i)

typedef struct {  // m equations on k columns: a weight for each symbol, and 0 for the first.
  Int m, k, *w;
} Block;

typedef struct {
  const char *at, *end, *why;  // The text that is left, and the reason for a refusal.
  Int part, parts, line, n, k, a, doubly, limit, nodes, turn, work, held;
  int status, (*stop)(void*);  // `stop` is asked now and then, unless it is null.
  void *context, **memory;
  uint16_t* words;
  jmp_buf exit;
} Checker;

static void leave(Checker* c, int status, const char* why) { c->status = status, c->why = why, longjmp(c->exit, 1); }
static void need(Checker* c, int holds, const char* why) { holds ? (void)0 : leave(c, REJECTED, why); }
static void expect(Checker* c, int holds, const char* why) { holds ? (void)0 : leave(c, UNREADABLE, why); }
static void tick(Checker* c, Int work) {
  if ((c->work += work) > 1 << 22 && (c->work = 0, c->stop) && c->stop(c->context)) leave(c, STOPPED, "stopped");
}

static void* zeros(Checker* c, Int count, Int size) {  // Every caller's count is below 2^56.
  expect(c, (c->held += count * size) < (Int)1 << 33, "it needs more than 8 GB");
  void** link = (void**)calloc(count * size + 16, 1);
  expect(c, link != NULL, "there is too little memory");
  link[0] = c->memory, c->memory = link;
  return link + 2;
}

static Int token(Checker* c) {  // Moves to the next token, and gives its length.
  for (; c->at < c->end && (unsigned char)*c->at <= ' '; ++c->at) c->line += *c->at == '\n';
  Int size = 0;
  while (c->at + size < c->end && (unsigned char)c->at[size] > ' ' && size < 999) ++size;
  expect(c, size < 999 || c->words, "a token is too long");
  return size;
}

static int takes(Checker* c, const char* word) {
  const Int size = token(c), same = size == (Int)strlen(word) && !memcmp(c->at, word, size);
  return c->at += same * size, (int)same;
}

static Int number(Checker* c, const char* label, Int low, Int high) {
  expect(c, !label || takes(c, label), "a keyword is missing, or the file is cut short");
  Int size = token(c), negative = size && *c->at == '-', value = 0;
  expect(c, size > negative && size < 19, "a number is missing, or the file is cut short");
  for (c->at += negative; size-- > negative; value = 10 * value + (*c->at++ - '0'))
    expect(c, *c->at >= '0' && *c->at <= '9', "a number is not whole");
  value = negative ? -value : value;
  expect(c, low <= value && value <= high, "a number is out of range");
  return value;
}

static Int size_of(Int x) { return x < 0 ? -x : x; }
static Int gcd(Int x, Int y) { return y ? gcd(y, x % y) : size_of(x); }
static Int residue(Int x, Int modulus) { return modulus ? (x % modulus + modulus) % modulus : x; }
static int by_value(const void* x, const void* y) { return memcmp(x, y, sizeof(uint64_t)); }

static void read_problem(Checker* c) {
  expect(c, takes(c, "multilat"), "this is no multilat certificate");
  expect(c, number(c, "certificate", 0, BIG) == 1, "its version is later; upgrade");
  const char* last = c->end;
  while (last > c->at && (unsigned char)last[-1] <= ' ') --last;
  expect(c, !memcmp(last - 3, "end", 3), "the file is cut short, or goes on past its end");
  c->n = number(c, "words", 1, 100000), c->k = number(c, "length", 1, 1000000);
  c->doubly = number(c, "doubly", 0, 1);
  const Int spaced = number(c, "spaced", 0, 1), a = c->a = number(c, "symbols", 2, 1024);
  const char* names[1024];
  Int sizes[1024];
  FOR(s, a) sizes[s] = token(c), names[s] = c->at, c->at += sizes[s];
  expect(c, c->n * c->k <= c->end - c->at, "the file is cut short");
  c->words = (uint16_t*)zeros(c, c->n * c->k, sizeof(uint16_t));
  FOR(cell, c->n * c->k) {
    const Int line = c->line, first = cell % c->k == 0;
    Int size = spaced || first ? token(c) : c->at < c->end, s = 0;
    expect(c, size && first == (c->line > line), "a landmark must fill one line");
    if (!spaced)  // A symbol is then one character of UTF-8.
      for (size = 1; c->at + size < c->end && (c->at[size] & 0xc0) == 0x80;) ++size;
    while (s < a && !(sizes[s] == size && *names[s] == *c->at && !memcmp(names[s], c->at, size))) ++s;
    expect(c, s < a, "a landmark is too short, or has a foreign symbol");
    c->words[cell] = (uint16_t)s, c->at += size, tick(c, s + 1);
  }
}

// Reads a step's columns and equations, tests its premise, and closes those columns.
static Block read_step(Checker* c, char* closed, Int* counts) {
  const Int a = c->a, k = number(c, NULL, 1, c->k), m = number(c, NULL, 1, c->n);
  Int* columns = (Int*)zeros(c, k, sizeof(Int));
  FOR(j, k) need(c, !closed[columns[j] = number(c, NULL, 1, c->k) - 1]++, "a column comes twice");
  const Block b = {m, k, (Int*)zeros(c, m * k * a, sizeof(Int))};
  FOR(i, m) {
    Int terms = number(c, NULL, 1, c->n), total = 0, uneven = 0;
    FOR(term, terms) {
      const Int signed_word = number(c, NULL, -c->n, c->n), sign = signed_word < 0 ? -1 : 1;
      expect(c, signed_word != 0, "words are numbered from 1");
      const uint16_t* word = c->words + (size_of(signed_word) - 1) * c->k;
      FOR(j, k) b.w[(i * k + j) * a + word[columns[j]]] += sign;
      FOR(j, c->k)
        if (!closed[j]) uneven -= !!counts[j * a + word[j]], uneven += !!(counts[j * a + word[j]] += sign);
      total += sign, tick(c, c->k);
    }
    need(c, uneven == 0, "an equation depends on a later column");
    need(c, total == 0 || !c->doubly, "an equation depends on a constant");
    FOR(j, k)
      for (Int s = a - 1, *cell = b.w + (i * k + j) * a; s >= 0; --s) cell[s] -= cell[0];
  }
  return b;
}

// Shows that column `only`, or else all columns together, can be read from the equations.
static void by_table(Checker* c, Block* b, Int only) {
  const Int a = c->a, first = only < 0 ? 0 : only, last = only < 0 ? b->k : only + 1;
  Int count = 1, kept = 0;
  for (Int j = first; j < last; ++j) expect(c, (count *= a) <= 1 << 25, "a table is too large");
  uint64_t *terms = (uint64_t*)zeros(c, (last - first) * a, 8), *hashes = (uint64_t*)zeros(c, count, 8), factor = 0;
  FOR(i, b->m) {
    Int modulus = 0, *row = b->w + i * b->k * a;
    FOR(at, b->k * a)
      if (at < first * a || at >= last * a) modulus = gcd(row[at], modulus);
    factor = (factor ^ factor >> 29) * 0x9e3779b97f4a7c15u + 0xbf58476d1ce4e5b9u, tick(c, b->k * a);
    FOR(at, (last - first) * a) terms[at] += factor * (uint64_t)residue(row[first * a + at], modulus);
    FOR(at, b->k * a)
      if (at < first * a || at >= last * a) b->w[kept++] = row[at];
  }
  for (Int j = 0, known = 1; known < count; ++j, known *= a)
    for (Int at = known * a - 1; at >= 0; --at) hashes[at] = hashes[at % known] + terms[j * a + at / known];
  qsort(hashes, count, sizeof *hashes, by_value), tick(c, count);
  FOR(at, count - 1) need(c, hashes[at] != hashes[at + 1], "a table has equal entries");
  b->k -= last - first;
}

// The equations and the d rows after them must leave no direction free, modulo a prime.
static void need_full_rank(Checker* c, const Block* b, Int d, const Int* rows) {
  const Int size = b->k * c->a, height = b->m + d;
  Int *x = (Int*)zeros(c, height * size, sizeof(Int)), rank = 0;
  FOR(at, height * size) x[at] = residue(at < b->m * size ? b->w[at] : rows[at - b->m * size], PRIME);
  FOR(j, size)
    if (j % c->a) {
      Int found = rank, inverse = 1, *pivot = x + rank * size;
      while (found < height && x[found * size + j] % PRIME == 0) ++found;
      need(c, found < height, "the rows do not have full rank");
      while (inverse * (x[found * size + j] % PRIME) % PRIME != 1) ++inverse;
      FOR(l, size) {
        const Int entry = x[found * size + l];
        x[found * size + l] = pivot[l], pivot[l] = entry % PRIME * inverse % PRIME;
      }
      for (Int i = ++rank; i < height; ++i, tick(c, size))  // An entry grows by under 2^30 a turn.
        for (Int l = j, times = (PRIME - x[i * size + j] % PRIME) % PRIME; times && l < size; ++l)
          x[i * size + l] += times * pivot[l];
    }
}

typedef struct {  // A vector has its columns in groups of LANES, and leaves out the first symbols.
  Int d, shift, depth, groups, size, *largest;
  int32_t *m, *g, *w, *x;
} Tree;

// Sets out = w + y g, and gives h of it. The caller keeps every entry within BIG.
static Int reach(Int groups, Int a, const int32_t* restrict w, int32_t y, const int32_t* restrict g,
                 int32_t* restrict out) {
  Int sum = 0;
  FOR(group, groups) {
    int32_t high[LANES] = {0}, low[LANES] = {0};
    for (Int s = 1; s < a; ++s, w += LANES, g += LANES, out += LANES)
#pragma GCC unroll 1
      for (int l = 0; l < LANES; ++l) {
        const int32_t entry = out[l] = w[l] + y * g[l];
        high[l] = entry > high[l] ? entry : high[l], low[l] = entry < low[l] ? entry : low[l];
      }
    FOR(l, LANES) sum += high[l] - low[l];
  }
  return sum;
}

// `sum` is of y v so far, `bound` is on w's entries, and x is zero before `first`.
static void walk(Checker* c, const Tree* tree, Int t, Int first, Int sum, Int bound) {
  if (t == tree->depth && c->turn++ % c->parts != c->part) return;
  need(c, t < tree->d || first == t, "the search does not rule out a collision");
  if (t == tree->d) return;
  need(c, ++c->nodes <= c->limit, "the search is longer than it says"), tick(c, tree->size);
  const int32_t* m = tree->m + t * tree->d;
  Int centre = 0;  // Below 2^58: there are under 2^13 terms, m is within BIG, and x within 2^15.
  for (Int s = first; s < t; ++s) centre += (Int)m[s] * tree->x[s];
  const Int lowest = -(centre / m[t]) + (centre % m[t] < 0), room = BIG - bound, largest = tree->largest[t];
  for (Int side = 1; side >= (first < t ? -1 : 1); side -= 2) {
    for (Int x = lowest - (side < 0);; x += side) {
      const Int v = side * (centre + x * m[t]);  // From 0 up, and rising.
      need(c, size_of(x) < 1 << 15 && v < (Int)1 << 33, "the search goes too far");
      Int y = (v + ((Int)1 << tree->shift >> 1)) >> tree->shift;
      y = y < 1 << 15 ? y : 1 << 15, y = y * largest <= room ? y : room / largest;
      int32_t* w = tree->w + t * tree->size;
      const Int h = reach(tree->groups, c->a, w, (int32_t)(side * y), tree->g + t * tree->size, w + tree->size);
      if (sum + y * v > h) break;
      tree->x[t] = (int32_t)x;
      walk(c, tree, t + 1, first == t && x == 0 ? t + 1 : first, sum + y * v, bound + y * largest);
    }
  }
}

static void by_lattice(Checker* c, const Block* b) {
  const Int a = c->a, length = b->k * a, d = number(c, NULL, 0, 8191), groups = (b->k + LANES - 1) / LANES;
  expect(c, length < 1 << 16, "a block is too large"),
      expect(c, d * (length - b->k + b->m) <= c->end - c->at, "the file is cut short");
  Tree tree = {d, number(c, NULL, 0, 30), 0, groups, groups * LANES * (a - 1), NULL, NULL, NULL, NULL, NULL};
  tree.depth = number(c, NULL, 0, d), tree.largest = (Int*)zeros(c, d, sizeof(Int));
  tree.m = (int32_t*)zeros(c, d * d, 4), tree.x = (int32_t*)zeros(c, d, 4);
  tree.g = (int32_t*)zeros(c, d * tree.size, 4), tree.w = (int32_t*)zeros(c, (d + 1) * tree.size, 4);
  Int *rows = (Int*)zeros(c, d * length, sizeof(Int)), *g = (Int*)zeros(c, length, sizeof(Int));
  FOR(t, d) {
    FOR(j, length) g[j] = 0, rows[t * length + j] = j % a ? number(c, NULL, -BIG, BIG) : 0;
    FOR(i, b->m + t + 1) {  // The multipliers of the equations, then those of the rows so far.
      const Int times = number(c, NULL, i == b->m + t ? 1 : -BIG, BIG);
      const Int* row = i < b->m ? b->w + i * length : rows + (i - b->m) * length;
      if (i >= b->m) tree.m[t * d + i - b->m] = (int32_t)times;
      FOR(j, length) need(c, size_of(g[j] += times * row[j]) < (Int)1 << 62, "a sum is too large");
      tick(c, length);
    }
    FOR(j, length)
      if (j % a) {
        need(c, size_of(g[j]) <= BIG, "a vector is too large");
        tree.g[t * tree.size + (j / a / LANES * (a - 1) + j % a - 1) * LANES + j / a % LANES] = (int32_t)g[j];
        if (size_of(g[j]) > tree.largest[t]) tree.largest[t] = size_of(g[j]);
      }
  }
  if (c->part == 0) need_full_rank(c, b, d, rows);
  walk(c, &tree, 0, 0, 0, 0);
}

static void read_proof(Checker* c) {
  const Int a = c->a;
  char* closed = (char*)zeros(c, c->k, 1);
  Int *counts = (Int*)zeros(c, c->k * a, sizeof(Int)), count = 0;
  Block* proved = (Block*)zeros(c, c->k, sizeof(Block));  // Every step closes a column.
  for (c->limit = number(c, "nodes", 0, (Int)1 << 59); takes(c, "step");) {
    Block b = read_step(c, closed, counts);
    while (b.k && takes(c, "digit")) by_table(c, &b, number(c, NULL, 1, b.k) - 1);
    if (b.k == 0) continue;
    Int m = 0, length = b.k * a;  // Divide each equation by its divisor, and drop the empty ones.
    FOR(i, b.m) {
      Int divisor = 0;
      FOR(j, length) divisor = gcd(b.w[i * length + j], divisor);
      FOR(j, length)
        if (divisor) b.w[m * length + j] = b.w[i * length + j] / divisor;
      m += divisor != 0;
    }
    b.m = m, proved[count] = b;
    if (takes(c, "same")) {
      const Block* old = &proved[number(c, NULL, 1, count) - 1];
      need(c, old->m == m && old->k == b.k && !memcmp(old->w, b.w, m * length * sizeof(Int)), "the blocks differ");
    } else if (takes(c, "table")) {
      by_table(c, &b, -1), ++count;
    } else {
      expect(c, takes(c, "lattice"), "a block has no proof, or the file is cut short");
      by_lattice(c, &b), ++count;
    }
  }
  expect(c, takes(c, "end") && !token(c), "the end is missing or misplaced");
  FOR(j, c->k) need(c, closed[j], "a column is left open");
}

// The caller sets at, end, part, parts and stop, zeroes the rest, and calls `release` afterwards.
static int verify(Checker* c) {
  c->line = 1;
  if (!setjmp(c->exit)) read_problem(c), read_proof(c);
  return c->status;
}

static void release(Checker* c) {
  for (void** link; (link = c->memory); free(link)) c->memory = (void**)link[0];
}

#ifndef VERIFY_NO_MAIN
int main(int count, char** arguments) {
  static Checker c;
  FILE* file = count == 2 || count == 4 ? fopen(arguments[1], "rb") : NULL;
  const long size = file && !fseek(file, 0, SEEK_END) ? ftell(file) : -1;
  char* text = size >= 0 && size <= 1 << 29 ? malloc(size + 1) : NULL;
  c.part = count == 4 ? atoll(arguments[2]) : 0, c.parts = count == 4 ? atoll(arguments[3]) : 1;
  if (!text || fseek(file, 0, SEEK_SET) || fread(text, 1, size, file) != (size_t)size || c.part < 0 ||
      c.part >= c.parts)
    return fputs("usage: verify FILE [PART PARTS], for a file of up to 512 MB; parts count from 0\n", stderr),
           UNREADABLE;
  c.at = text, c.end = text + size;
  const int status = verify(&c);
  const long long n = c.n, k = c.k, a = c.a, line = c.line;
  const char *claim = c.parts > 1 ? "this part holds" : "proved", *how = c.doubly ? "doubly " : "";
  if (status) printf("%s: line %lld: %s\n", status == REJECTED ? "rejected" : "unreadable", line, c.why);
  if (!status) printf("%s: these %lld words %sresolve H(%lld,%lld)\n", claim, n, how, k, a);
  return release(&c), free(text), fclose(file), status;
}
#endif
