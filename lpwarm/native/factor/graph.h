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
  const Bins<Index> rows(m, [&](auto put) {
    for (Index j = 0; j < A.lines; ++j)
      for (Index p = A.start[j]; p < A.start[j + 1]; ++p) put(A.index[p], j);
  });
  List node_of(A.lines, -1), seen_by(m, -1);
  for (Index t = 0; t < Index(dense_columns.size()); ++t) node_of[dense_columns[t]] = m + t;
  const double most = std::min(2 * most_edges, double(std::numeric_limits<Index>::max() / 2));

  Graph graph;
  List &found = graph.neighbours, met(m + dense_columns.size() + 1);
  for (Index i = 0; i < m; ++i) {
    if (found.size() > most || stop.is_set()) return {};
    seen_by[i] = i;
    Index count = 0;
    for (const Index j : rows[i]) {
      if (node_of[j] >= 0) {
        met[count++] = node_of[j];
        continue;
      }
      for (const Index k : Span{A.index + A.start[j], A.index + A.start[j + 1]}) {
        met[count] = k;
        count += std::exchange(seen_by[k], i) != i;
      }
    }
    found.insert(found.end(), met.begin(), met.begin() + count);
    graph.start.push_back(Index(found.size()));
  }
  for (const Index j : dense_columns) {
    found.insert(found.end(), A.index + A.start[j], A.index + A.start[j + 1]);
    graph.start.push_back(Index(found.size()));
  }

  // The graph is its own transpose, and transposing sorts each node's neighbours.
  List sorted(found.size()), free = graph.start;
  for (Index i = 0; i < graph.size(); ++i)
    for (const Index j : graph[i]) sorted[free[j]++] = i;
  found = std::move(sorted);
  return graph;
}

}  // namespace lpwarm
