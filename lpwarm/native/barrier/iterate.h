// A point of the barrier method, and how far it is from the optimum.
//
// Each finite bound says that a gap g = sign·(v − bound) is not negative, and has a dual z. Only g
// and z are kept positive. The rows, the duals' equations and the definition of an upper bound's
// gap may all be violated on the way.
#pragma once

#include "barrier/equations.h"

namespace lpwarm {

template <int index>
struct Side {
  static constexpr double sign = index == 0 ? 1 : -1;
  constexpr operator int() const { return index; }
};

// Calls work(side) for the lower and the upper bound, if the block's entries have them.
template <class Work>
void for_sides(const Block& block, Work work) {
  if (block.sides > 0) work(Side<0>());
  if (block.sides > 1) work(Side<1>());
}

// How far an iterate is from the optimum. The errors are the largest, and the rest are sums.
struct Standing {
  double primal_error = 0, dual_error = 0, gap = 0, objective = 0, dual_objective = 0;
  double primal_stake = 0, dual_stake = 0;  // What each side's errors are worth in the objective.
  double objective_size = 0;                // The sizes of the objective's terms, added up.

  void operator+=(const Standing& other) {
    primal_error = std::max(primal_error, other.primal_error);
    dual_error = std::max(dual_error, other.dual_error);
    gap += other.gap;
    objective += other.objective;
    dual_objective += other.dual_objective;
    primal_stake += other.primal_stake;
    dual_stake += other.dual_stake;
    objective_size += other.objective_size;
  }
};

struct Iterate {
  Vector v, y, g[2], z[2];
  // What `measure` finds: c − Eᵀy, b − Ev, and upper − v − g.
  Vector reduced, row_residual, gap_residual;
  Standing standing;

  explicit Iterate(const Entries& entries)
      : v(entries.size()),
        y(entries.nodes()),
        reduced(entries.size()),
        row_residual(entries.nodes()),
        gap_residual(entries.bound[1].size()) {
    for (const int side : {0, 1}) g[side] = z[side] = Vector(entries.bound[side].size());
  }

  double mean_product() const {
    return standing.gap > 0 ? standing.gap / double(g[0].size() + g[1].size()) : 1e-30;
  }

  // `move(block)` may change a block's v, g and z just before they are read.
  template <class Move>
  void measure(const Equations& equations, Crew& crew, Move move) {
    const Entries& entries = equations.entries;
    standing = equations.for_blocks(crew, [&](const Block& block) {
      move(block);
      return measure_block(equations, block);
    });
    standing += equations.for_rows(crew, v, [&](const Index* node, const double* row, Index count) {
      Standing part;
      for (Index r = 0; r < count; ++r) {
        const Index i = node[r];
        row_residual[i] = entries.b[i] - row[r];
        part.primal_error = std::max(part.primal_error, std::abs(row_residual[i]));
        part.primal_stake += std::abs(row_residual[i] * y[i]);
        part.dual_objective += entries.b[i] * y[i];
      }
      return part;
    });
    standing.objective += entries.constant;
    standing.dual_objective += entries.constant;
  }

 private:
  Standing measure_block(const Equations& equations, const Block& block) {
    const Index first = block.first, end = block.end;
    const double* c = equations.entries.c.data();
    double* value = v.data();
    double residual[block_size];
    equations.columns(block, y, residual);
#pragma omp simd
    for (Index k = first; k < end; ++k)
      residual[k - first] = reduced[k] = c[k] - residual[k - first];

    Standing part;
    for_sides(block, [&](auto side) {
      const double *bound = equations.entries.bound[side].data(), *dual = z[side].data();
      double *gaps = g[side].data(), *miss = gap_residual.data();
      double error = 0, stake = 0, gap = 0, objective = 0;
#pragma omp simd reduction(max : error) reduction(+ : stake, gap, objective)
      for (Index k = first; k < end; ++k) {
        if constexpr (side == 0) {  // Of a value and its gap, the smaller has the better digits.
          const double old_gap = gaps[k], old_value = value[k];
          const double new_gap = old_value - bound[k], new_value = bound[k] + old_gap;
          const bool is_far = old_gap > std::abs(old_value);
          gaps[k] = is_far ? new_gap : old_gap;
          value[k] = is_far ? old_value : new_value;
        } else {
          miss[k] = bound[k] - value[k] - gaps[k];
          error = larger(error, std::abs(miss[k]) / (1 + std::abs(bound[k])));
          stake += std::abs(miss[k]) * dual[k];
        }
        residual[k - first] -= side.sign * dual[k];
        gap += gaps[k] * dual[k];
        objective += side.sign * dual[k] * bound[k];
      }
      part += {error, 0, gap, 0, objective, stake, 0, 0};
    });

    double error = 0, stake = 0, objective = 0, size = 0;
#pragma omp simd reduction(max : error) reduction(+ : stake, objective, size)
    for (Index k = first; k < end; ++k) {
      error = larger(error, std::abs(residual[k - first]));
      stake += std::abs(residual[k - first] * value[k]);
      objective += c[k] * value[k];
      size += std::abs(c[k] * value[k]);
    }
    part += {0, error, 0, objective, 0, 0, stake, size};
    return part;
  }
};

}  // namespace lpwarm
