// The pattern of the matrix that factor/normal.h factorises, as a graph.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>

#include "common/buckets.h"

namespace lpwarm {

using Span = Range<Index>;

struct Graph {
  List start{0}, neighbours;

  Index size() const { return Index(start.size()) - 1; }
  Index degree(Index i) const { return start[i + 1] - start[i]; }
  Span operator[](Index i) const {
    return {neighbours.data() + start[i], neighbours.data() + start[i + 1]};
  }
};

// The nodes are the m rows of A, and then the dense columns. Such a column is joined to its rows,
// and any other joins its rows to each other. Returns nothing if stopped, or once there are more
// than `most_edges` edges.
inline std::optional<Graph> graph_of(const Compressed& A, Index m, const List& dense_columns,
                                     double most_edges, const StopFlag& stop) {
  const Owned rows = transposed(A, m);
  List node_of(A.lines, -1), seen_by(m, -1);
  for (Index t = 0; t < Index(dense_columns.size()); ++t) node_of[dense_columns[t]] = m + t;
  const double most = std::min(2 * most_edges, double(std::numeric_limits<Index>::max() / 2));

  Graph graph;
  List& found = graph.neighbours;
  for (Index i = 0; i < m; ++i) {
    if (found.size() > most || stop.is_set()) return {};
    seen_by[i] = i;
    for (Index p = rows.start[i]; p < rows.start[i + 1]; ++p) {
      if (const Index j = rows.index[p]; node_of[j] >= 0)
        found.push_back(node_of[j]);
      else
        for (Index q = A.start[j]; q < A.start[j + 1]; ++q)
          if (std::exchange(seen_by[A.index[q]], i) != i) found.push_back(A.index[q]);
    }
    std::sort(found.begin() + graph.start.back(), found.end());
    graph.start.push_back(Index(found.size()));
  }
  for (const Index j : dense_columns) {
    found.insert(found.end(), A.index + A.start[j], A.index + A.start[j + 1]);
    graph.start.push_back(Index(found.size()));
  }
  return graph;
}

}  // namespace lpwarm
