// Projection on the null space of the working set (Step 17), updated one normal at a time.
//
// The rows B that were in the working set at the start are removed with a sparse factor, by
// v ← v − Bᵀ(BBᵀ + δI)⁻¹Bv. Normals added since are kept as orthonormal rows Q, and removed by
// v ← v − QᵀQv. A dense LP has no factor: Q starts as an orthonormal basis of B's rows.
#pragma once

#include "factor/normal.h"

namespace lpwarm {

// B, and the factor of BBᵀ + δI.
struct Factor {
  Compressed B;  // By rows.
  Normal* normal = nullptr;
};

class Projector {
 public:
  Projector(const Factor& factor, Vector Q, int n)
      : factor_(factor), Q_(std::move(Q)), n_(n), work_(factor.B.lines) {}

  // At most this many dimensions are removed: fewer if the rows of B are dependent.
  int size() const { return factor_.B.lines + normals(); }

  void project(Vector& v) {
    remove_factored(v);
    // Cancellation magnifies rounding errors, and a second pass removes them.
    const double before = norm(v);
    remove_normals(v);
    const double after = norm(v);
    if (after < 1e-3 * before) remove_factored(v);
    if (after < 0.2 * before) remove_normals(v);
  }

  // Adds a unit normal that has been projected.
  void add_normal(const Vector& q) { Q_.insert(Q_.end(), q.begin(), q.end()); }

 private:
  static constexpr int most_refinements = 5;
  static constexpr double refined = 1e-10;  // ‖Bv‖ / ‖v‖ at which refinement is done.

  int normals() const { return n_ ? int(Q_.size() / n_) : 0; }

  void remove_normals(Vector& v) {
    if (Q_.empty()) return;
    const Dense Q{normals(), n_, Q_.data()};
    along_.resize(Q.rows);
    Q.times(v.data(), along_.data());
    Q.subtract_transposed(along_.data(), v.data());
  }

  void remove_factored(Vector& v) {
    const Compressed& B = factor_.B;
    double last = infinity;
    for (int pass = 0; pass < most_refinements && B.lines > 0; ++pass) {
      for (int i = 0; i < B.lines; ++i) work_[i] = B.dot(i, v.data());
      const double residual = norm(work_);
      if (residual <= refined * norm(v) || residual > 0.5 * last) return;
      last = residual;
      factor_.normal->solve(work_);
      for (int i = 0; i < B.lines; ++i)
        if (work_[i] != 0) B.add_to(v.data(), i, -work_[i]);
    }
  }

  Factor factor_;
  Vector Q_;
  int n_;
  Vector work_, along_;
};

}  // namespace lpwarm
