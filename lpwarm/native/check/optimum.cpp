// This has a file of its own, since its sums must be compiled with no fused operations.
#include "check/optimum.h"

#include <optional>

namespace lpwarm {
namespace {

Fault fault_of(const Conditions& found, const Standard& standard) {
  const Allowance& allow = standard.allowance;
  if (!found.finite) return Fault::not_a_number;
  if (!found.is_basis) return Fault::no_vertex;
  if (found.primal.excess > allow.at_bound) return Fault::primal;
  if (found.primal.relative > allow.relative) return Fault::primal_share;
  if (found.dual.excess > standard.dual_tolerance) return Fault::dual;
  if (found.dual.relative > allow.relative) return Fault::dual_share;
  return found.gain > standard.gap * found.objective.size ? Fault::gap : Fault::none;
}

bool is_doubtful(const Conditions& found, const Standard& standard) {
  const Errors &primal = found.primal, &dual = found.dual;
  if (std::max(primal.blur, dual.blur) > standard.blur) return true;
  if (std::max(primal.carried_blur, dual.carried_blur) > standard.carried_blur) return true;
  if (primal.largest > standard.allowance.at_bound || dual.largest > standard.dual_tolerance)
    return true;
  const double terms = std::max(found.objective.size, found.dual_objective.size);
  const double unsure = found.gain + found.tidied + standard.data * terms;
  const double optimum = found.objective.value();
  return unsure >
         standard.gap * std::max({std::abs(optimum), std::abs(optimum - found.constant), 1.0});
}

}  // namespace

Judgement judge_optimum(const Compressed& A, Index m, const double* c, Bounds columns, Bounds rows,
                        const double* x, const double* y, const Standard& standard) {
  std::optional<Judgement> best;
  std::vector<DustSweep> sweeps;
  for (const double dust : standard.dust) {
    const auto repeats = [&](const DustSweep& sweep) { return sweep.is_same_at(dust); };
    if (std::any_of(sweeps.begin(), sweeps.end(), repeats)) continue;
    Allowance allowance = standard.allowance;
    allowance.zero = dust;
    Judgement next{conditions(A, m, c, columns, rows, x, y, allowance), Fault::none, false};
    sweeps.push_back(next.found.sweep);
    next.fault = fault_of(next.found, standard);
    next.is_doubtful = standard.may_doubt && is_doubtful(next.found, standard);
    if (next.is_sure()) return next;
    if (!best || (best->fault != Fault::none && next.fault == Fault::none)) best = std::move(next);
  }
  return std::move(best.value());
}

}  // namespace lpwarm
