// The hot loops, as a table of functions for each vector path.
//
// path.cpp is compiled once a path, with that path's instructions enabled. It uses no template or
// inline function with external linkage, because the linker keeps one copy of each, and that copy
// might hold instructions that this processor lacks. Hence the plain pointers here.
#pragma once

#include <cstddef>
#include <cstdint>

namespace multilat {

constexpr int kPad = 16;  // Row lengths are multiples of this.

// Some vectors that hold all the symbols of some blocks, whose number is a power of two.
struct Group {
  int blocks, vectors;
};
constexpr int kNarrowest = 2;

// What the enumeration reads. Level 0 is a dummy with all entries zero, so that every node has a
// parent; level t >= 1 chooses the coefficient of the t-th basis vector from the end.
// docs/exactness.md defines each table.
template <class T, class W>
struct Levels {
  int count, stride;
  int width;      // The lanes of a node's vector, which lie in groups.
  bool mirrored;  // Each lane is a block of two symbols.
  int group_count;
  const Group* groups;
  const W* g;      // count rows of width
  const W* m;      // count rows of stride
  T unit, m_unit;  // The value of 1 in a node's vector, and in m.
  const T* gain;   // The rest have one entry a level.
  const T* q;
  const T* x_max;
  const T* slack;
  const T* radius;
};

// A walk from some nodes of one depth down to another depth.
struct Descent {
  const int32_t* starts;  // start_count rows of start_depth coefficients
  int start_count, start_depth, stop_depth;
  void* context;
  void* (*allocate)(void* context, size_t bytes);  // Aligned to 64, and kept until the walk ends.
  // Gets every surviving node at stop_depth, and returns whether to go on. Either may throw.
  bool (*visit)(void* context, int start, const int32_t* x, double norm);
  void (*report)(void* context, uint64_t nodes);
};

// Counters, one to a bit, that begin at `start` and take a step for each of some rows.
struct Tallies {
  const uint64_t *up, *down;
  const size_t* rows;  // Offsets into `up` and `down`.
  int row_count;
  const uint64_t* start;  // `planes` rows of binary digits, at most 16
  int planes;
  size_t length;   // Of a row, in words.
  uint64_t* zero;  // Out: the counters that end at zero.
};

// Hamming distances from `count` words to n landmarks.
template <class T>
struct Mismatches {
  const T* columns;  // k rows of `stride`, which is n padded to a multiple of 64 bytes
  size_t n, k, stride;
  const T* symbols;
  const int32_t* starts;  // Of each word in `symbols`.
  size_t count;
  T* out;  // `count` rows of n
};

struct Kernels {
  const char* name;
  int bytes;  // Of a vector.
  void (*add_integers)(int32_t* to, const int32_t* from, int32_t times, int length);
  double (*dot_integers)(const int32_t* x, const int32_t* y, int length);
  void (*add_reals)(double* to, const double* from, double times, int length);
  double (*dot_reals)(const double* x, const double* y, int length);
  void (*descend_single)(const Levels<float, int16_t>&, const Descent&);
  void (*descend_double)(const Levels<double, double>&, const Descent&);
  void (*zero_tallies)(const Tallies&);
  void (*mismatches_8)(const Mismatches<uint8_t>&);
  void (*mismatches_16)(const Mismatches<uint16_t>&);
  void (*mismatches_32)(const Mismatches<uint32_t>&);
};

}  // namespace multilat
