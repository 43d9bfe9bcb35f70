// Loops over the short lines of a compressed matrix. With a few entries to a line, most of a plain
// loop goes into starting and ending. So each run of lines of one length gets a loop of its own.
#pragma once

#include <cstddef>
#include <type_traits>

#include "common/common.h"

namespace lpwarm {

// Calls work(length), with a length that the compiler knows if it is at most `most`.
template <Index most = 8, Index known = 0, class Work>
void with_length(Index length, Work work) {
  if constexpr (known > most)
    work(length);
  else if (length == known)
    work(std::integral_constant<Index, known>());
  else
    with_length<most, known + 1>(length, work);
}

// Calls work(line, length) for the lines from `first` to `end`, or for the same in reverse.
template <bool reversed = false, class Work>
void for_lines(const Index* start, Index first, Index end, Work work) {
  constexpr int step = reversed ? -1 : 1;
  const ptrdiff_t stop = reversed ? first - 1 : end;
  for (ptrdiff_t line = reversed ? end - 1 : first; line != stop;) {
    with_length(start[line + 1] - start[line], [&](auto length) {
      do {
        work(line, length);
        line += step;
      } while (line != stop && start[line + 1] - start[line] == length);
    });
  }
}

// Σ value[k]·v[index[k]]
template <class Length>
double sparse_dot(Length length, const Index* index, const double* value, const double* v) {
  double even = 0, odd = 0;  // Two sums, so that one addition need not wait for the last.
  if (length & 1) even = *value * v[*index];
  for (ptrdiff_t k = length & 1; k < length; k += 2) {
    even += value[k] * v[index[k]];
    odd += value[k + 1] * v[index[k + 1]];
  }
  return length < 2 ? even : even + odd;
}

}  // namespace lpwarm
