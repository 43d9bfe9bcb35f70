// The judgement on an optimum at a vertex. lpwarm/check/vertex.py gives the reasons for its tests.
#pragma once

#include "check/conditions.h"

namespace lpwarm {

// lpwarm/model/tolerances.py says what each of these is.
struct Standard {
  Allowance allowance;  // Its `at_bound` is the primal tolerance, and each `dust` is its `zero`.
  Vector dust;
  double dual_tolerance, gap, blur, carried_blur, data;
  bool may_doubt;
};

enum class Fault { none, not_a_number, no_vertex, primal, primal_share, dual, dual_share, gap };

struct Judgement {
  Conditions found;
  Fault fault;
  bool is_doubtful;  // Whether rounding could hide a term, excuses a large error, or spoils c·x.

  bool is_sure() const { return fault == Fault::none && !is_doubtful; }
};

// The best that the pair gets with some measure of dust swept away.
Judgement judge_optimum(const Compressed& A, Index m, const double* c, Bounds columns, Bounds rows,
                        const double* x, const double* y, const Standard& standard);

}  // namespace lpwarm
