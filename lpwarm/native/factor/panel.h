// The dense panel of one supernode. It is stored by columns, with each pivot of D in place of L's
// unit diagonal.
#pragma once

#include "factor/supernodes.h"

namespace lpwarm {

struct Panel {
  double* entry;
  Index height, width, stride;

  double* column(Index c) const { return entry + size_t(c) * stride; }
  Panel from(Index row) const { return {entry + row, height - row, width, stride}; }
};

}  // namespace lpwarm
