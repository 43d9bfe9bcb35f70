// Solves with a basis, refined to about thirty digits, each entry with a measure of its noise.
//
// Only the core needs a factor: the basic columns, in the rows that are at a bound. The factor is
// in double precision, and the residuals that refine its solves are in twice that. They too need
// only the core, so the rest of the matrix is read once.
//
// Moler (1967), "Iterative refinement in floating point".
#pragma once

#include <optional>
#include <utility>

#include "check/sums.h"
#include "lu/square.h"
#include "scaling/scaling.h"

namespace lpwarm {

// An entry of a solve, as `value + rest`.
struct RefinedEntry {
  double value = 0, rest = 0;
  double moves[2] = {};  // Under two random changes to the equations, lest one be small by chance.
  double slip = 0;       // The error that refinement may have left.

  // By Knuth's exact sum of two numbers.
  void add(double step) {
    for (int round = 0; round < 2; ++round) {
      const double total = value + step, taken = total - value;
      step = (value - (total - taken)) + (step - taken) + rest;
      value = total;
      rest = 0;
    }
    rest = step;
  }
};

// Vectors over the columns and then the rows. lpwarm/repair/factor.py says what each is.
struct RefinedVector {
  Vector value, rest, spread, slip;

  explicit RefinedVector(size_t size) : value(size), rest(size), spread(size), slip(size) {}

  void set(Index k, const RefinedEntry& entry, double size) {
    value[k] = entry.value;
    rest[k] = entry.rest;
    spread[k] = size + std::abs(entry.moves[0]) + std::abs(entry.moves[1]);
    slip[k] = entry.slip;
  }
};

// The sums `first + lines·v`. Those listed as equations are to be zero, by choice of the unknowns.
struct CoreSystem {
  Compressed lines;
  Index width;
  Index first_line, first_unknown;  // Where the sums begin in a `RefinedVector`, and where v does.
  List equations, unknowns;
  List place;    // Of each entry of v among the unknowns, or −1.
  Owned core;    // The equations' terms in the unknowns, each numbered by its place in its list.
  Vector scale;  // Of the unknowns, in the factor.

  void number_unknowns() {
    place.assign(width, -1);
    for (Index k = 0; k < Index(unknowns.size()); ++k) place[unknowns[k]] = k;
  }

  void take_core() {
    core.start = {0};
    for (const Index line : equations) {
      for (Index p = lines.start[line]; p < lines.start[line + 1]; ++p) {
        if (place[lines.index[p]] < 0) continue;
        core.index.push_back(place[lines.index[p]]);
        core.value.push_back(lines.value[p]);
      }
      core.start.push_back(Index(core.index.size()));
    }
  }
};

// Each equation's sum, with zero for the unknowns.
LPWARM_VECTORISED inline std::vector<Sum> known_sums(const CoreSystem& system, const Vector& known,
                                                     const double* first) {
  const Compressed& M = system.lines;
  std::vector<Sum> sums;
  sums.reserve(system.equations.size());
  for (const Index line : system.equations) {
    Sum sum;
    sum.add(first[line], 1);
    for (Index p = M.start[line]; p < M.start[line + 1]; ++p)
      if (const double v = known[M.index[p]]; v != 0) sum.add(M.value[p], v);
    sums.push_back(sum);
  }
  return sums;
}

LPWARM_VECTORISED inline void core_residuals(const Compressed& core, const std::vector<Sum>& known,
                                             const std::vector<RefinedEntry>& unknowns,
                                             Vector& misses, Vector& sizes) {
  for (Index k = 0; k < core.lines; ++k) {
    Sum sum = known[k];
    for (Index p = core.start[k]; p < core.start[k + 1]; ++p) {
      const RefinedEntry& v = unknowns[core.index[p]];
      sum.add(core.value[p], v.value);
      sum.low += core.value[p] * v.rest;
    }
    misses[k] = -sum.value();
    sizes[k] = sum.size;
  }
}

// The sums that are no equations.
LPWARM_VECTORISED inline void other_sums(const CoreSystem& system, const Vector& known,
                                         const std::vector<RefinedEntry>& unknowns,
                                         const double* first, RefinedVector& found) {
  const Compressed& M = system.lines;
  auto equation = system.equations.begin();
  for (Index line = 0; line < M.lines; ++line) {
    if (equation != system.equations.end() && *equation == line) {
      ++equation;
      continue;
    }
    Sum sum;
    RefinedEntry total;
    sum.add(first[line], 1);
    for (Index p = M.start[line]; p < M.start[line + 1]; ++p) {
      const double a = M.value[p];
      if (const Index k = system.place[M.index[p]]; k >= 0) {
        const RefinedEntry& v = unknowns[k];
        sum.add(a, v.value);
        sum.low += a * v.rest;
        total.moves[0] += a * v.moves[0];
        total.moves[1] += a * v.moves[1];
        total.slip += std::abs(a) * v.slip;
      } else if (known[M.index[p]] != 0) {
        sum.add(a, known[M.index[p]]);
      }
    }
    total.value = sum.value();
    total.rest = sum.minus(total.value);
    found.set(system.first_line + line, total, sum.size);
  }
}

class RefinedFactor {
 public:
  // Nothing, if stopped or if the basis is singular. As many must be basic as there are rows.
  static std::optional<RefinedFactor> of(const Compressed& columns, const Compressed& rows,
                                         const bool* basic, double threshold,
                                         const StopFlag& stop) {
    const Index n = columns.lines, m = rows.lines;
    List loose, tight;
    for (Index j = 0; j < n; ++j)
      if (basic[j]) loose.push_back(j);
    for (Index i = 0; i < m; ++i)
      if (!basic[n + i]) tight.push_back(i);
    if (loose.size() != tight.size())
      throw Breakdown("the basis has the wrong number of basic entries");

    CoreSystem primal{rows, n, n, 0, tight, loose, {}, {}, {}};
    CoreSystem dual{columns, m, 0, n, loose, tight, {}, {}, {}};
    primal.number_unknowns();
    dual.number_unknowns();
    dual.take_core();
    Compressed core = dual.core.view();
    primal.core = transposed(core, core.lines);
    Scaling scaling = equilibrate(core, core.lines, ruiz_passes, false);
    core.value = scaling.value.data();
    std::optional<SquareLU> lu = SquareLU::of(core, threshold, stop);
    if (!lu) return {};
    primal.scale = std::move(scaling.columns);
    dual.scale = std::move(scaling.rows);
    return RefinedFactor(std::move(primal), std::move(dual), std::move(*lu));
  }

  const CoreSystem& system(bool is_dual) const { return is_dual ? dual_ : primal_; }

  // The unknowns, from `start`, and the sums that are no equations. All other entries are zero.
  // `draws` has two random numbers for each equation. Without it, `spread` is too small.
  RefinedVector solved(bool is_dual, const double* start, const double* first,
                       const double* draws) {
    const CoreSystem& equations = system(is_dual);
    const Index size = lu_.size();
    Vector known(start, start + equations.width), sizes(size);
    std::vector<RefinedEntry> unknowns(size);
    for (Index k = 0; k < size; ++k)
      unknowns[k].value = std::exchange(known[equations.unknowns[k]], 0.0);
    refine(is_dual, known_sums(equations, known, first), unknowns, sizes);

    for (int draw = 0; draws && draw < 2; ++draw) {
      Vector change(size);
      for (Index k = 0; k < size; ++k) change[k] = *draws++ * sizes[k];
      change = solve(is_dual, std::move(change));
      for (Index k = 0; k < size; ++k) unknowns[k].moves[draw] = change[k];
    }

    RefinedVector found(size_t(equations.width) + equations.lines.lines);
    for (Index k = 0; k < size; ++k)
      found.set(equations.first_unknown + equations.unknowns[k], unknowns[k], 0);
    other_sums(equations, known, unknowns, first, found);
    return found;
  }

 private:
  static constexpr int ruiz_passes = 30, most_rounds = 12;
  // Refinement has failed unless its last step is under this share of its first.
  static constexpr double converged = 1e-20;
  // The share of a step's largest entry that the factor's rounding can carry into any other.
  static constexpr double spill = 1e-12;

  RefinedFactor(CoreSystem primal, CoreSystem dual, SquareLU lu)
      : primal_(std::move(primal)), dual_(std::move(dual)), lu_(std::move(lu)) {}

  Vector solve(bool is_dual, Vector b) {
    const Vector &inner = system(!is_dual).scale, &outer = system(is_dual).scale;
    for (size_t k = 0; k < b.size(); ++k) b[k] *= inner[k];
    Vector x = is_dual ? lu_.solve_transposed(b.data()) : lu_.solve(b.data());
    for (size_t k = 0; k < x.size(); ++k) x[k] *= outer[k];
    return x;
  }

  // Go on for as long as the steps shrink. `sizes` gets those of the equations' terms.
  void refine(bool is_dual, const std::vector<Sum>& known, std::vector<RefinedEntry>& unknowns,
              Vector& sizes) {
    const CoreSystem& equations = system(is_dual);
    Vector misses(sizes.size()), step;
    double longest = 0, length = 0;
    bool is_finite = true;
    core_residuals(equations.core.view(), known, unknowns, misses, sizes);
    for (int round = 0; round < most_rounds; ++round) {
      step = solve(is_dual, misses);
      const double last = std::exchange(length, 0.0);
      for (size_t k = 0; k < step.size(); ++k) {
        unknowns[k].add(step[k]);
        length = std::max(length, std::abs(step[k] / equations.scale[k]));
        is_finite &= std::isfinite(step[k]);
      }
      if (round == 0) longest = length;
      if (length == 0 || (round > 1 && !(length < last / 4))) break;
      core_residuals(equations.core.view(), known, unknowns, misses, sizes);
    }
    if (!is_finite || length > converged * longest)
      throw Breakdown("the basis is too near to singular");
    for (size_t k = 0; k < step.size(); ++k)
      unknowns[k].slip = 4 * std::abs(step[k]) + spill * length * equations.scale[k];
  }

  CoreSystem primal_, dual_;
  SquareLU lu_;
};

}  // namespace lpwarm
