// Cells of text, and rows of a CSV or TSV file that a spreadsheet will not run.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace multilat {

// A column: cell i is data[starts[i]] up to data[ends[i]].
struct Cells {
  Cells(const uint8_t* data, size_t length, const int64_t* starts, const int64_t* ends,
        size_t count);

  std::string_view operator[](size_t i) const {
    return {data + starts[i], size_t(ends[i] - starts[i])};
  }

  const char* data;
  const int64_t *starts, *ends;
  size_t count;
};

std::string_view stripped(std::string_view cell);

// Writes a cell as it stands in a file, in at most 2 * size + 3 bytes, and returns the end. Unless
// `raw`, an apostrophe goes before text that a spreadsheet would take for a formula.
char* write_cell(std::string_view cell, char separator, bool raw, char* out);

// Rows of the columns' cells and then of n numbers, none of them above `largest`.
template <class T>
std::vector<uint8_t> write_rows(const std::vector<Cells>& columns, const T* numbers, size_t count,
                                size_t n, uint32_t largest, char separator, bool raw);

// The fields with the rising numbers `wanted` of lines that have `count` fields and no quotes, if
// all of those are one to four digits. Otherwise nothing.
std::vector<uint16_t> read_numbers(std::string_view lines, char separator, size_t count,
                                   const std::vector<size_t>& wanted);

}  // namespace multilat
