// Adds w·aaᵀ to a factor for each of many short columns a, with every destination worked out once.
//
// A column is cut into a piece for each task that it reaches, so no two threads write one entry.
#pragma once

#include "common/buckets.h"
#include "factor/tasks.h"

namespace lpwarm {

class OuterProducts {
 public:
  // How far the work on a task has come.
  struct Cursor {
    size_t piece = 0, target = 0, offset = 0;
  };

  // `for_each(take)` calls take(weight, first, rows, length) for each column, with the places of w
  // and of a's first entry in the arrays that `add` will get. Weights ascend, and so do `rows`.
  template <class ForEach>
  OuterProducts(const Shape& shape, const Tasks& tasks, ForEach for_each)
      : diagonal_(shape.diagonal.data()) {
    const List task_of = tasks.of_columns(shape), owner = shape.owners();
    const Bins<Located> found(tasks.size(), [&](auto put) {
      for_each([&](Index weight, Index first, const Index* rows, Index length) {
        for (Index from = 0, to = 0; from < length; from = to) {
          while (to < length && task_of[rows[to]] == task_of[rows[from]]) ++to;
          const Piece piece{weight, first + from, uint8_t(to - from), uint8_t(length - from)};
          put(task_of[rows[from]], {piece, rows + from});
        }
      });
    });
    Cursor end;
    for (int task = 0; task < tasks.size(); ++task) {
      start_.push_back(end);
      for (const auto& [piece, rows] : found[task]) {
        ++end.piece;
        end.target += piece.wide;
        end.offset += piece.wide * (2 * piece.length - piece.wide - 1) / 2;
      }
    }
    start_.push_back(end);
    pieces_.reserve(end.piece);
    targets_.reserve(end.target);
    offsets_.resize(end.offset);
    List place(shape.order.size());
    for (int task = 0; task < tasks.size(); ++task) {
      for (const auto& [piece, rows] : found[task]) {
        pieces_.push_back(piece);
        for (Index k = 0; k < piece.wide; ++k) targets_.push_back(rows[k]);
      }
      find_offsets(found[task], start_[task].offset, shape, tasks.start[task],
                   tasks.start[task + 1], owner, place);
    }
  }

  Cursor start(int task) const { return start_[task]; }

  // Goes on through a task's pieces, as far as those whose weight is at `until`. Each term on the
  // diagonal counts in `sizes`.
  template <int sign>
  void add(int task, Cursor& at, Index until, const double* weights, const double* values,
           double* L, double* sizes) const {
    const Piece *piece = pieces_.data() + at.piece, *end = pieces_.data() + start_[task + 1].piece;
    const Index* target = targets_.data() + at.target;
    const uint16_t* offset = offsets_.data() + at.offset;
    for (; piece < end && piece->weight < until; ++piece) {
      const double weight = sign * weights[piece->weight];
      const double *a = values + piece->first, *last = a + piece->length;
      for (const double* stop = a + piece->wide; a < stop; ++a, ++target) {
        double* column = L + diagonal_[*target];
        const double factor = weight * *a, square = factor * *a;
        *column += square;
        sizes[*target] += std::abs(square);
        for (const double* b = a + 1; b < last; ++b) column[*offset++] += factor * *b;
      }
    }
    at = {size_t(piece - pieces_.data()), size_t(target - targets_.data()),
          size_t(offset - offsets_.data())};
  }

 private:
  // The last `length` entries of a column, of which the first `wide` are columns of the task.
  struct Piece {
    Index weight, first;
    uint8_t wide, length;
  };

  struct Located {
    Piece piece;
    const Index* rows;
  };

  // The rows that one piece adds to one column, and where their offsets go.
  struct Visit {
    const Index* rows;
    uint64_t offset : 56, below : 8;
  };

  // For the pieces of the task that has the supernodes from `first` to `end`.
  void find_offsets(Range<Located> pieces, size_t start, const Shape& shape, Index first, Index end,
                    const List& owner, List& place) {
    const Bins<Visit> visits(end - first, [&](auto put) {
      size_t offset = start;
      for (const auto& [piece, rows] : pieces) {
        for (Index k = 0; k < std::min<Index>(piece.wide, piece.length - 1); ++k) {
          const uint8_t below = piece.length - k - 1;
          put(owner[rows[k]] - first, {rows + k, offset, below});
          offset += below;
        }
      }
    });
    for (Index s = first; s < end; ++s) {
      if (!visits[s - first].empty()) shape.mark_places(s, place.data());
      for (const Visit& visit : visits[s - first])
        for (Index r = 0; r < Index(visit.below); ++r)
          offsets_[visit.offset + r] = uint16_t(place[visit.rows[r + 1]] - place[visit.rows[0]]);
    }
  }

  const Index* diagonal_;
  std::vector<Cursor> start_;
  std::vector<Piece> pieces_;
  List targets_;  // The factor's column for each of a piece's first `wide` entries.
  // How far below the diagonal each product goes. A factor with a column too tall for these has
  // more entries than an Index can count.
  std::vector<uint16_t> offsets_;
};

}  // namespace lpwarm
