// Adds w·aaᵀ to a factor for each of many short columns a, with every destination worked out once.
//
// A column is cut into a piece for each task that it reaches, so no two threads write one entry.
#pragma once

#include <cmath>

#include "common/buckets.h"
#include "factor/short_lines.h"
#include "factor/tasks.h"

namespace lpwarm {

class OuterProducts {
 public:
  // The last `length` entries of a column, of which the first `wide` are columns of the task.
  struct Piece {
    Index weight, first;
    uint8_t wide, length;
  };

  // How far the work on a task has come. Its pieces end with one whose weight is beyond all.
  struct Cursor {
    const Piece* piece;
    const Index* target;
    const uint16_t* offset;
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
    size_t targets = 0, offsets = 0;
    for (const auto& [piece, rows] : found.items) {
      targets += piece.wide;
      offsets += piece.wide * (2 * piece.length - piece.wide - 1) / 2;
    }
    pieces_.reserve(found.items.size() + tasks.size());
    targets_.reserve(targets);
    offsets_.reserve(offsets);
    List place(shape.order.size());
    for (int task = 0; task < tasks.size(); ++task) {
      start_.push_back({pieces_.data() + pieces_.size(), targets_.data() + targets_.size(),
                        offsets_.data() + offsets_.size()});
      for (const auto& [piece, rows] : found[task]) {
        pieces_.push_back(piece);
        for (Index k = 0; k < piece.wide; ++k) targets_.push_back(rows[k]);
      }
      pieces_.push_back({std::numeric_limits<Index>::max(), 0, 0, 0});
      find_offsets(found[task], shape, tasks.start[task], tasks.start[task + 1], owner, place);
    }
  }

  OuterProducts(const OuterProducts&) = delete;

  Cursor start(int task) const { return start_[task]; }

  // Goes on through a task's pieces, as far as those whose weight is at `until`.
  template <int sign>
  void add(Cursor& at, Index until, const double* weights, const double* values, double* L,
           double* sizes) const {
    while (at.piece->weight < until) {
      with_length(at.piece->length, [&](auto length) {
        do {
          add_piece(at, sign * weights[at.piece->weight], values + at.piece->first, length, L,
                    sizes);
        } while (at.piece->length == length && at.piece->weight < until);
      });
    }
  }

  // Adds the next piece, whose entries start at `a`. Each term on the diagonal counts in `sizes`.
  template <class Length>
  void add_piece(Cursor& at, double weight, const double* a, Length length, double* L,
                 double* sizes) const {
    const ptrdiff_t wide = at.piece++->wide;
    for (ptrdiff_t k = 0; k < length; ++k) {
      if (k == wide) return;
      const Index target = *at.target++;
      double* column = L + diagonal_[target];
      const double factor = weight * a[k], square = factor * a[k];
      *column += square;
      sizes[target] += std::abs(square);
      for (ptrdiff_t r = k + 1; r < length; ++r) column[*at.offset++] += factor * a[r];
    }
  }

 private:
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
  void find_offsets(Range<Located> pieces, const Shape& shape, Index first, Index end,
                    const List& owner, List& place) {
    size_t offset;
    const Bins<Visit> visits(end - first, [&](auto put) {
      offset = offsets_.size();
      for (const auto& [piece, rows] : pieces) {
        for (Index k = 0; k < std::min<Index>(piece.wide, piece.length - 1); ++k) {
          const uint8_t below = piece.length - k - 1;
          put(owner[rows[k]] - first, {rows + k, offset, below});
          offset += below;
        }
      }
    });
    offsets_.resize(offset);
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
