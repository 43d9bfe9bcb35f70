// The factor LSLᵀ of AΘAᵀ + D + B + Bᵀ, by left-looking supernodes. Θ and D are diagonal, B is
// below the diagonal, and S holds the sign of each pivot, which is known in advance.
//
// Each diagonal entry grows by a few times its rounding error, so that a pivot keeps its sign where
// rows are dependent. One that is wiped out all the same is made huge, which drops its row from the
// system. So the factorisation never fails.
#pragma once

#include <functional>

#include "common/vectors.h"
#include "factor/supernodes.h"

namespace lpwarm {

// Shares of a diagonal entry: what is added to it, and below what its pivot is lost.
struct Pivoting {
  double lift, lost;
};

class Cholesky {
 public:
  explicit Cholesky(std::vector<Supernode> nodes) : nodes_(std::move(nodes)) {
    for (const Supernode& node : nodes_) {
      owner_.insert(owner_.end(), node.width, int(offset_.size()) - 1);
      offset_.push_back(offset_.back() + size_t(node.width) * node.height());
      const double below = node.height() - node.width, middle = below + node.width / 2.0;
      products += node.width * middle * middle / 2;
      scattered += below * below / 2;
    }
  }

  // The work of one factorisation: products inside panels, and sums scattered between them.
  double products = 0, scattered = 0;

  size_t entries() const { return offset_.back(); }
  bool is_factorised() const { return L_.size() == entries(); }
  int size() const { return int(owner_.size()); }

  // The rows of A are in the order of elimination, and each of its columns is sorted. B is by
  // columns.
  void factorise(const Compressed& rows, const Compressed& columns, const Compressed& B,
                 const double* theta, const double* diagonal, Pivoting pivoting,
                 const StopFlag& stop) {
    L_.assign(entries(), 0.0);
    place_.resize(size());
    List unused(columns.start, columns.start + columns.lines);  // In each column of A.
    // Each finished supernode waits at the next one that it updates, from its row `next` on.
    List waiting(nodes_.size(), -1), behind(nodes_.size()), next(nodes_.size());
    const auto queue = [&](int k, int row) {
      next[k] = row;
      if (row < nodes_[k].height())
        behind[k] = std::exchange(waiting[owner_[nodes_[k].rows[row]]], k);
    };
    Vector floor;

    for (int s = 0; s < int(nodes_.size()) && !stop.is_set(); ++s) {
      const Supernode& node = nodes_[s];
      for (int r = 0; r < node.height(); ++r) place_[node.rows[r]] = r;
      floor.clear();
      for (int c = 0; c < node.width; ++c) {
        double* column = panel(s) + size_t(c) * node.height();
        const int i = node.first + c;
        for (int p = rows.start[i]; p < rows.start[i + 1]; ++p) {
          const int j = rows.index[p];
          const double factor = theta[j] * rows.value[p];
          for (int q = unused[j]++; q < columns.start[j + 1]; ++q)
            column[place_[columns.index[q]]] += factor * columns.value[q];
        }
        for (int p = B.start[i]; p < B.start[i + 1]; ++p) column[place_[B.index[p]]] += B.value[p];
        column[c] = (column[c] + diagonal[i]) * (1 + pivoting.lift);
        floor.push_back(pivoting.lost * std::abs(column[c]));
      }
      while (waiting[s] >= 0) {
        const int k = std::exchange(waiting[s], behind[waiting[s]]);
        queue(k, update(s, k, next[k]));
      }
      if (node.negative) std::transform(panel(s), panel(s + 1), panel(s), std::negate());
      factorise_panel(panel(s), node.height(), node.width, floor);
      queue(s, node.width);
    }
  }

  void solve(double* x) {
    for (int s = 0; s < int(nodes_.size()); ++s) {
      sweep<true>(s, x);
      double* own = x + nodes_[s].first;
      if (nodes_[s].negative) std::transform(own, own + nodes_[s].width, own, std::negate());
    }
    for (int s = int(nodes_.size()) - 1; s >= 0; --s) sweep<false>(s, x);
  }

 private:
  double* panel(int s) { return L_.data() + offset_[s]; }

  // Subtracts supernode k's share from supernode s, and returns k's first row beyond s.
  int update(int s, int k, int from) {
    const Supernode &target = nodes_[s], &source = nodes_[k];
    const int* row = source.rows.data() + from;
    const int stride = source.height(), tall = stride - from;
    int wide = 0;
    while (wide < tall && row[wide] < target.first + target.width) ++wide;
    const double* L = panel(k) + from;
    const auto column = [&](int c) { return panel(s) + size_t(place_[row[c]]) * target.height(); };

    const double minus_sign = source.negative ? 1 : -1;
    const int height = target.height(), top = place_[row[0]];
    const bool in_one_run = place_[row[tall - 1]] - top == tall - 1;  // So nothing is scattered.
    if (source.width == 1) {
      for (int c = 0; c < wide; ++c) {
        double *out = column(c), factor = minus_sign * L[c];
        if (in_one_run && tall - c >= 8)
          add(tall - c, factor, L + c, out + top + c);
        else
          for (int r = c; r < tall; ++r) out[place_[row[r]]] += factor * L[r];
      }
      return from + wide;
    }
    if (in_one_run) {
      blas::dgemm("N", "T", tall, wide, source.width, minus_sign, L, stride, L, stride, 1,
                  column(0) + top, height);
      return from + wide;
    }
    if (work_.size() < size_t(tall) * wide) work_.resize(size_t(tall) * wide);
    blas::dgemm("N", "T", tall, wide, source.width, minus_sign, L, stride, L, stride, 0,
                work_.data(), tall);
    for (int c = 0; c < wide; ++c) {
      double* out = column(c);
      for (int r = c; r < tall; ++r) out[place_[row[r]]] += work_[size_t(c) * tall + r];
    }
    return from + wide;
  }

  // It leaves the inverse of each pivot on the diagonal.
  static void factorise_panel(double* L, int height, int width, const Vector& floor) {
    const int by_hand = width < 8 ? height : width;  // BLAS takes the rows below a wide triangle.
    for (int c = 0; c < width; ++c) {
      double* column = L + size_t(c) * height;
      for (int k = 0; k < c; ++k)
        add(by_hand - c, -L[size_t(k) * height + c], L + size_t(k) * height + c, column + c);
      column[c] = column[c] > floor[c] ? std::sqrt(column[c]) : 1e64;
      const double inverse = 1 / column[c];
      for (int r = c + 1; r < by_hand; ++r) column[r] *= inverse;
    }
    const int rest = height - by_hand;
    if (rest) blas::dtrsm("R", "L", "T", "N", rest, width, 1, L, height, L + width, height);
    for (int c = 0; c < width; ++c) L[size_t(c) * height + c] = 1 / L[size_t(c) * height + c];
  }

  // One supernode's part of x ← L⁻¹x, or of x ← L⁻ᵀx.
  template <bool forward>
  void sweep(int s, double* x) {
    const Supernode& node = nodes_[s];
    const int height = node.height(), *row = node.rows.data();
    const double* L = panel(s);
    if (node.width < 4) {
      for (int k = 0; k < node.width; ++k) {
        const int c = forward ? k : node.width - 1 - k;
        const double* column = L + size_t(c) * height;
        double own = forward ? x[node.first + c] * column[c] : x[node.first + c];
        for (int r = c + 1; r < height; ++r)
          forward ? x[row[r]] -= own * column[r] : own -= x[row[r]] * column[r];
        x[node.first + c] = forward ? own : own * column[c];
      }
      return;
    }
    if (work_.size() < size_t(height)) work_.resize(height);
    double* part = work_.data();
    for (int r = 0; r < height; ++r) part[r] = x[row[r]];
    for (int k = 0; k < node.width; ++k) {
      const int c = forward ? k : node.width - 1 - k, below = height - c - 1;
      const double* pivot = L + size_t(c) * height + c;
      if (forward)
        add(below, -(part[c] *= *pivot), pivot + 1, part + c + 1);
      else
        part[c] = (part[c] - dot(below, pivot + 1, part + c + 1)) * *pivot;
    }
    for (int r = 0; r < (forward ? height : node.width); ++r) x[row[r]] = part[r];
  }

  std::vector<Supernode> nodes_;
  std::vector<size_t> offset_{0};
  List owner_;  // The supernode of each column.
  List place_;  // Where each row stands in the supernode at hand.
  Vector L_, work_;
};

}  // namespace lpwarm
