#include "files/cells.hpp"

#include <algorithm>
#include <cstring>
#include <stdexcept>

namespace multilat {
namespace {

bool is_space(char c) { return c == ' ' || (c >= 9 && c <= 13) || (c >= 28 && c <= 31); }

// Whether some text that follows a sign makes a number with it, or leaves it alone.
bool is_signed_number(std::string_view text) {
  for (std::string_view word : {"", "Inf", "inf", "Infinity", "infinity", "nan", "NaN"})
    if (text == word) return true;
  const auto digits = [&] {
    const size_t count = std::min(text.find_first_not_of("0123456789"), text.size());
    text.remove_prefix(count);
    return count;
  };
  const auto takes = [&](std::string_view any) {
    const bool found = !text.empty() && any.find(text[0]) != any.npos;
    text.remove_prefix(found);
    return found;
  };
  size_t count = digits();
  if (takes(".,")) count += digits();
  if (count && takes("eE")) takes("+-"), count = digits();
  takes("%");
  return count && text.empty();
}

bool is_formula(std::string_view cell) {
  size_t at = 0;
  while (at < cell.size() && cell[at] == ' ') ++at;
  const char first = at < cell.size() ? cell[at] : ' ';
  if (first == '+' || first == '-') return !is_signed_number(stripped(cell).substr(1));
  return first == '=' || first == '@' || first == '\t' || first == '\r';
}

}  // namespace

Cells::Cells(const uint8_t* bytes, size_t length, const int64_t* starts, const int64_t* ends,
             size_t count)
    : data(reinterpret_cast<const char*>(bytes)), starts(starts), ends(ends), count(count) {
  for (size_t i = 0; i < count; ++i)
    if (starts[i] < 0 || starts[i] > ends[i] || size_t(ends[i]) > length)
      throw std::invalid_argument("a cell is out of range");
}

std::string_view stripped(std::string_view cell) {
  while (!cell.empty() && is_space(cell.back())) cell.remove_suffix(1);
  while (!cell.empty() && is_space(cell.front())) cell.remove_prefix(1);
  return cell;
}

char* write_cell(std::string_view cell, char separator, bool raw, char* out) {
  bool quoted = false;
  for (char c : cell) quoted |= (c == separator) | (c == '"') | (c == '\n') | (c == '\r');
  if (quoted) *out++ = '"';
  if (!raw && is_formula(cell)) *out++ = '\'';
  if (!quoted) return std::copy(cell.begin(), cell.end(), out);
  for (char c : cell) {
    if (c == '"') *out++ = c;
    *out++ = c;
  }
  *out++ = '"';
  return out;
}

template <class T>
std::vector<uint8_t> write_rows(const std::vector<Cells>& columns, const T* numbers, size_t count,
                                size_t n, uint32_t largest, char separator, bool raw) {
  if (largest > 1'000'000 || (n == 0 && columns.empty()) ||
      std::any_of(columns.begin(), columns.end(), [&](auto& x) { return x.count != count; }))
    throw std::invalid_argument("the columns do not fit");
  T top = 0;
  for (size_t i = 0; i < count * n; ++i) top = std::max(top, numbers[i]);
  if (top > largest) throw std::invalid_argument("a number is too large");
  // Each number with its separator, in eight bytes that are copied whole.
  struct Text {
    char bytes[8];
    size_t size;
  };
  std::vector<Text> texts(size_t{top} + 1);
  for (size_t value = 0; value <= top; ++value) {
    const std::string text = std::to_string(value) + separator;
    texts[value].size = text.copy(texts[value].bytes, 8);
  }
  size_t room = count * (n * texts.back().size + 4 * columns.size()) + 8;
  for (const Cells& column : columns)
    for (size_t i = 0; i < count; ++i) room += 2 * column[i].size();
  std::vector<uint8_t> rows(room);
  char* const begin = reinterpret_cast<char*>(rows.data());
  char* out = begin;
  for (size_t i = 0; i < count; ++i, numbers += n) {
    for (const Cells& column : columns)
      out = write_cell(column[i], separator, raw, out), *out++ = separator;
    if (top < 10) {
      for (size_t j = 0; j < n; ++j)
        out[2 * j] = char('0' + numbers[j]), out[2 * j + 1] = separator;
      out += 2 * n;
    } else {
      for (size_t j = 0; j < n; ++j) {
        const Text text = texts[numbers[j]];
        std::memcpy(out, text.bytes, 8), out += text.size;
      }
    }
    out[-1] = '\n';
  }
  rows.resize(out - begin);
  return rows;
}

std::vector<uint16_t> read_numbers(std::string_view lines, char separator, size_t count,
                                   const std::vector<size_t>& wanted) {
  if (lines.empty() || lines.back() != '\n' || (separator >= '0' && separator <= '9')) return {};
  std::vector<uint8_t> is_wanted(count);
  for (size_t field : wanted) is_wanted.at(field) = 1;
  std::vector<uint16_t> numbers(lines.size() / 2);
  uint16_t* out = numbers.data();
  // The last line end stops every scan.
  for (const char *at = lines.data(), *end = at + lines.size(); at < end && count;) {
    for (size_t field = 0; field < count; ++field) {
      const char closer = field + 1 < count ? separator : '\n';
      if (is_wanted[field]) {
        const char* first = at;
        unsigned value = 0;
        for (unsigned digit; (digit = unsigned(*at - '0')) < 10; ++at) value = 10 * value + digit;
        if (size_t(at - first - 1) >= 4) return {};
        *out++ = uint16_t(value);
      } else {
        while (*at != separator && *at != '\n' && *at != '"') ++at;
      }
      if (*at++ != closer || (at == end && field + 1 < count)) return {};
    }
  }
  numbers.resize(out - numbers.data());
  return numbers;
}

#define MULTILAT_WRITE_ROWS(T)                                                                  \
  template std::vector<uint8_t> write_rows(const std::vector<Cells>&, const T*, size_t, size_t, \
                                           uint32_t, char, bool)
MULTILAT_WRITE_ROWS(uint8_t);
MULTILAT_WRITE_ROWS(uint16_t);
MULTILAT_WRITE_ROWS(uint32_t);

}  // namespace multilat
