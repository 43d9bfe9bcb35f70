// All that the pattern of A decides about a factor.
#pragma once

#include "factor/tasks.h"

namespace lpwarm {

struct Analysis {
  Compressed A;
  Index rows;
  List dense_columns;
  Shape shape;  // That of `graph_of(A, rows, dense_columns)`.
  Tasks tasks;

  Index nodes() const { return Index(shape.order.size()); }

  // Where each column of A is in the order of elimination, or −1 if it is not dense.
  List nodes_of_columns(const List& position) const {
    List node(A.lines, -1);
    for (size_t t = 0; t < dense_columns.size(); ++t) node[dense_columns[t]] = position[rows + t];
    return node;
  }
};

}  // namespace lpwarm
