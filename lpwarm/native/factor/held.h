// An analysis as Python holds it: with its matrix, so that no factor gets parts that do not fit.
#pragma once

#include "common/arrays.h"
#include "factor/analysis.h"

namespace lpwarm {

struct HeldAnalysis : Analysis {
  Sparse owner;
};

}  // namespace lpwarm
