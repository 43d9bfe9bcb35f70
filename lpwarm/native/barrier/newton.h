// A step of Mehrotra's predictor-corrector method, with Gondzio's extra correctors.
//
// Each corrector is solved for as a change to the direction so far. So it also makes up for what
// that direction has missed of its equations, and few steps need a solve for refinement alone.
//
// Mehrotra (1992), "On the implementation of a primal-dual interior point method".
// Gondzio (1996), "Multiple centrality corrections in a primal-dual method".
#pragma once

#include "barrier/first_point.h"

namespace lpwarm {

// lpwarm/model/tolerances.py gives the reason for each.
struct Safeguards {
  Pivoting pivoting;
  double dual_regularisation, primal_regularisation, free_regularisation, refined;
};

// The worst of something on each side.
struct Worst {
  double primal = 0, dual = 0;

  void operator+=(const Worst& other) {
    primal = std::max(primal, other.primal);
    dual = std::max(dual, other.dual);
  }
};

// How fast a step closes the gaps and their duals. A full step closes one at a rate of 1.
struct Rates : Worst {
  double primal_room() const { return 1 / std::max(primal, 1.0); }
  double dual_room() const { return 1 / std::max(dual, 1.0); }
};

struct Misses : Worst {
  double worst() const { return std::max(primal, dual); }
};

// A step from an iterate. It aims to change each g·z by the `share` of itself, so z changes by that
// share less the one by which g does.
struct Direction {
  Vector v, y, share[2];
  Rates rates;
};

class Newton {
 public:
  Equations equations;
  Iterate now;
  std::vector<float> trend[2];  // The factor by which the last step changed each z/g.

  Newton(const Analysis& analysis, const double* c, const double* lower, const double* upper,
         Safeguards safeguards, int threads, const StopFlag& stop)
      : equations(analysis, c, lower, upper),
        now(equations.entries),
        safeguards_(safeguards),
        dual_regularisation_(safeguards.dual_regularisation),
        stop_(stop),
        step_{now.v, Vector(equations.room()), {now.g[0], now.g[1]}, {}},
        trial_(step_) {
    for (const int side : {0, 1}) trend[side].assign(now.g[side].size(), 1);
    Crew crew(threads);
    equations.factorise(dual_regularisation_, safeguards_.pivoting, crew, stop_);
    if (!stop_.is_set()) find_first_point(now, equations, trial_.v, trial_.y, crew);
  }

  // The solves with the factor that the steps have taken.
  int solves() const { return solves_; }

  Standing step(int correctors, int threads) {
    Crew crew(threads);
    weigh_and_pose_predictor(crew);
    equations.factorise(dual_regularisation_, safeguards_.pivoting, crew, stop_);
    if (stop_.is_set()) return now.standing;
    solve(step_, crew);

    const double gap = now.standing.gap;
    const double target = gap > 0 ? now.mean_product() * std::pow(gap_reached(crew) / gap, 3) : 0;
    correct(crew, [=](double product, double g, double z) { return target - product * g * z; });
    accept(crew);

    // Aim further, and pull the products that would then be far from the target back towards it.
    while (correctors-- > 0 && std::max(step_.rates.primal, step_.rates.dual) > 1 / 0.9) {
      const double primal = step_.rates.primal_room(), dual = step_.rates.dual_room();
      const double far_primal = std::min(primal + 0.3, 1.0), far_dual = std::min(dual + 0.3, 1.0);
      correct(crew, [=](double product, double g, double z) {
        const double far = product * (1 + far_primal * g) * (1 + far_dual * z);
        return larger(smaller(larger(far, target / 10), 10 * target) - far, -10 * target);
      });
      if (trial_.rates.primal_room() + trial_.rates.dual_room() < primal + dual + 0.02) break;
      accept(crew);
    }
    refine(crew);

    // The less room there is, the further from the boundary the step stays.
    const auto length = [](double room) { return room * std::min(0.9 + 0.1 * room, 0.9995); };
    move(length(step_.rates.primal_room()), length(step_.rates.dual_room()), crew);
    return now.standing;
  }

 private:
  // One side of the iterate and of a direction, as plain pointers that a loop can keep in
  // registers.
  template <int side>
  struct Along {
    const double *g, *z, *gap_residual, *change, *share;

    double gap_change(Index k) const { return side == 0 ? change[k] : gap_residual[k] - change[k]; }
    // The share of itself by which the gap changes.
    double growth(Index k) const { return gap_change(k) / g[k]; }
  };

  template <int side>
  Along<side> along(const Direction& d, Side<side>) const {
    return {now.g[side].data(), now.z[side].data(), now.gap_residual.data(), d.v.data(),
            d.share[side].data()};
  }

  // An entry's Θ⁻¹ is the sum of z/g over its bounds, plus the primal regularisation. The predictor
  // removes every residual, and aims to take each g·z to zero.
  void weigh_and_pose_predictor(Crew& crew) {
    const double least = safeguards_.primal_regularisation;
    const double free = safeguards_.free_regularisation * now.mean_product();
    equations.for_blocks(crew, [&](const Block& block) {
      const Index first = block.first, end = block.end;
      double *theta = equations.theta.data(), *q = step_.v.data();
      std::copy(now.reduced.begin() + first, now.reduced.begin() + end, q + first);
      if (block.sides == 0)
        for (Index k = first; k < end; ++k) theta[k] = free / (1 + now.v[k] * now.v[k]);
      for_sides(block, [&](auto side) {
        const auto at = along(step_, side);
        double* share = step_.share[side].data();
#pragma omp simd
        for (Index k = first; k < end; ++k) {
          const double ratio = at.z[k] / at.g[k];
          share[k] = -1;
          theta[k] = side == 0 ? ratio : theta[k] + ratio;
          if constexpr (side == 1) q[k] -= ratio * at.gap_residual[k];
        }
      });
#pragma omp simd
      for (Index k = first; k < end; ++k) theta[k] = 1 / (theta[k] + least);
      equations.pose(block, step_.v, step_.y, nullptr);
    });
  }

  void solve(Direction& d, Crew& crew) {
    ++solves_;
    d.rates = equations.solve(now.row_residual, d.v, d.y, crew, [&](const Block& block) {
      Rates rates;
      for_sides(block, [&](auto side) {
        const Index first = block.first, end = block.end;
        const auto at = along(d, side);
        double primal = 0, dual = 0;
#pragma omp simd reduction(max : primal, dual)
        for (Index k = first; k < end; ++k) {
          const double g = at.growth(k);
          primal = larger(primal, -g);
          dual = larger(dual, g - at.share[k]);
        }
        rates += {primal, dual};
      });
      return rates;
    });
  }

  // The sum of g·z after the longest step along the predictor.
  double gap_reached(Crew& crew) const {
    return equations.for_blocks(crew, [&](const Block& block) {
      double total = 0;
      for_sides(block, [&](auto side) {
        const double primal = step_.rates.primal_room(), dual = step_.rates.dual_room();
        const Index first = block.first, end = block.end;
        const auto at = along(step_, side);
        double sum = 0;
#pragma omp simd reduction(+ : sum)
        for (Index k = first; k < end; ++k) {
          const double g = at.growth(k);
          sum += at.g[k] * at.z[k] * (1 + primal * g) * (1 - dual * (1 + g));
        }
        total += sum;
      });
      return total;
    });
  }

  // The trial becomes the step with a further change to each g·z. `change` gets that product, and
  // the shares by which the step changes g and z. The trial's y is only what it adds to the step's.
  template <class Change>
  void correct(Crew& crew, Change change) {
    equations.for_blocks(crew, [&](const Block& block) {
      const Index first = block.first, end = block.end;
      double* q = trial_.v.data();
      if (block.is_dense)
        find_dual_misses(block, q + first);
      else
        std::fill(q + first, q + end, 0.0);
      for_sides(block, [&, change](auto side) {
        const auto at = along(step_, side);
        double* share = trial_.share[side].data();
#pragma omp simd
        for (Index k = first; k < end; ++k) {
          const double z = at.z[k], product = at.g[k] * z, inverse = 1 / product;
          const double g = at.gap_change(k) * z * inverse;
          const double more = change(product, g, at.share[k] - g) * inverse;
          share[k] = at.share[k] + more;
          q[k] -= side.sign * more * z;
        }
      });
      equations.pose(block, trial_.v, trial_.y, step_.v.data());
    });
    solve(trial_, crew);
  }

  // The trial becomes the step, and the step the trial.
  void accept(Crew& crew) {
    add_to_duals(trial_.y, 1, step_.y, crew);
    std::swap(step_, trial_);
  }

  void add_to_duals(Vector& y, double factor, const Vector& change, Crew& crew) const {
    constexpr Index size = 8 * block_size;
    const Index nodes = equations.entries.nodes();
    crew.each((nodes + size - 1) / size, [&](int b, int) {
      add(std::min(size, nodes - b * size), factor, &change[b * size], &y[b * size]);
    });
  }

  // What a whole step leaves of a block of the duals' equations. Only a dense entry misses its own.
  void find_dual_misses(const Block& block, double* miss) const {
    const Index first = block.first, end = block.end;
    equations.columns(block, step_.y, miss);
    const double* reduced = now.reduced.data();
#pragma omp simd
    for (Index k = first; k < end; ++k) miss[k - first] = reduced[k] - miss[k - first];
    for_sides(block, [&](auto side) {
      const auto at = along(step_, side);
#pragma omp simd
      for (Index k = first; k < end; ++k)
        miss[k - first] -= side.sign * at.z[k] * (1 + at.share[k] - at.growth(k));
    });
  }

  // What the step leaves of the equations that the factor solves, as a multiple of what matters.
  Misses missed(Crew& crew) const {
    Misses worst = equations.for_rows(crew, step_.v, [&](auto node, auto row, Index count) {
      Misses part;
      for (Index i = 0; i < count; ++i) part += {std::abs(now.row_residual[node[i]] - row[i]), 0};
      return part;
    });
    worst += equations.for_blocks(crew, [&](const Block& block) {
      Misses part;
      if (!block.is_dense) return part;
      double miss[block_size];
      find_dual_misses(block, miss);
      for (Index k = 0; k < block.end - block.first; ++k) part += {0, std::abs(miss[k])};
      return part;
    });
    return {{worst.primal / (now.standing.primal_error / 10 + safeguards_.refined),
             worst.dual / (now.standing.dual_error / 10 + safeguards_.refined)}};
  }

  // The factor is rounded, and is that of a regularised system. So solve again for what the step
  // has missed, for as long as that matters and shrinks.
  void refine(Crew& crew) {
    constexpr int most_rounds = 4;
    Misses miss = missed(crew);
    for (int round = 0; round < most_rounds && miss.worst() > 1; ++round) {
      correct(crew, [](double, double, double) { return 0.0; });
      accept(crew);
      const Misses before = miss, after = missed(crew);
      if (after.worst() < before.worst())
        miss = after;
      else
        std::swap(step_, trial_);
      if (!(after.worst() < before.worst() / 2)) break;
    }
    // The rows are missed by the dual regularisation itself, and the columns by the rounding of its
    // inverse.
    if (miss.primal > 10 * std::max(miss.dual, 0.1)) dual_regularisation_ /= 10;
    if (miss.dual > 10 * std::max(miss.primal, 0.1)) dual_regularisation_ *= 10;
    const double initial = safeguards_.dual_regularisation;
    dual_regularisation_ = std::clamp(dual_regularisation_, initial / 1e4, initial * 10);
  }

  void move(double primal, double dual, Crew& crew) {
    add_to_duals(now.y, dual, step_.y, crew);
    now.measure(equations, crew, [&](const Block& block) {
      const Index first = block.first, end = block.end;
      for_sides(block, [&, primal, dual](auto side) {
        const auto at = along(step_, side);
        double *gaps = now.g[side].data(), *duals = now.z[side].data();
        float* trends = trend[side].data();
#pragma omp simd
        for (Index k = first; k < end; ++k) {
          const double g = at.growth(k), z = 1 + dual * (at.share[k] - g);
          gaps[k] += primal * at.gap_change(k);
          duals[k] *= z;
          trends[k] = float(z) / float(1 + primal * g);
        }
      });
      add(end - first, primal, &step_.v[first], &now.v[first]);
    });
  }

  Safeguards safeguards_;
  double dual_regularisation_;
  const StopFlag& stop_;
  Direction step_, trial_;
  int solves_ = 0;
};

}  // namespace lpwarm
