// The names of the rules, and what they are allowed.
#pragma once

#include "common/common.h"

namespace lpwarm::presolve {

enum class Rule {
  idle_rows = 1 << 0,
  forcing_rows = 1 << 1,
  singleton_rows = 1 << 2,
  doubleton_equations = 1 << 3,
  unblocked_columns = 1 << 4,
  slack_columns = 1 << 5,
  free_columns = 1 << 6,
  parallel_rows = 1 << 7,
  parallel_columns = 1 << 8,
  dual_bounds = 1 << 9,
  primal_bounds = 1 << 10,
  doubleton_inequalities = 1 << 11,
  dominated_rows = 1 << 12,
};

struct Limits {
  int rules;
  double feasibility;     // A conflict is larger than this,
  double clear;           // and than this share of its terms.
  double rounding;        // A difference under this share of its terms is none.
  double pivot;           // The least share of the largest entry in its row, or in its column.
  double least, largest;  // The sizes between which a new entry must lie.
  double dearest;         // The most that may be added to a cost.
  Index fill;             // By how many entries a substitution may add to the matrix.

  bool allow(Rule rule) const { return rules & int(rule); }
};

}  // namespace lpwarm::presolve
