// The shape of the Cholesky factor of AAᵀ: runs of columns that share their rows, and so can be
// stored as dense panels.
#pragma once

#include "factor/ordering.h"

namespace lpwarm {

struct Supernode {
  int first, width;
  bool negative;
  List rows;  // Ascending, so its own columns come first.

  int height() const { return int(rows.size()); }
};

// For each row of A, the other rows that share a column with it, in ascending order. Returns
// nothing if stopped, or once there are more than `most_entries` of them.
inline std::vector<List> row_graph(const Compressed& rows, const Compressed& columns,
                                   double most_entries, const StopFlag& stop) {
  std::vector<List> graph(rows.lines);
  List seen_by(rows.lines, -1);
  double entries = 0;
  for (int i = 0; i < rows.lines; ++i) {
    if (entries > most_entries || stop.is_set()) return {};
    seen_by[i] = i;
    for (int p = rows.start[i]; p < rows.start[i + 1]; ++p)
      for (int j = rows.index[p], q = columns.start[j]; q < columns.start[j + 1]; ++q)
        if (const int k = columns.index[q]; std::exchange(seen_by[k], i) != i)
          graph[k].push_back(i), ++entries;
  }
  return graph;
}

// The same elimination, with each subtree of its tree in one run, so that more columns share
// panels.
inline List postordered(const std::vector<List>& graph, const List& order) {
  const int size = int(order.size());
  List position(size), parent(size, size), root(size, size), span(size + 1, 1);
  for (int j = 0; j < size; ++j) position[order[j]] = j;
  for (int j = 0; j < size; ++j)
    for (const int neighbour : graph[order[j]])
      for (int i = position[neighbour], above; i < j; i = above)
        if ((above = std::exchange(root[i], j)) == size) parent[i] = j;
  for (int j = 0; j < size; ++j) span[parent[j]] += span[j];

  List end(size + 1, size), result(size);  // Where the room left for each node's children ends.
  for (int j = size - 1; j >= 0; --j) {
    result[end[j] = end[parent[j]] - 1] = order[j];
    end[parent[j]] -= span[j];
  }
  return result;
}

// The factor's supernodes when the graph's nodes are eliminated in the given order. Column j holds
// the later neighbours of j, and the rows of every supernode whose first row below itself is j.
// Nodes from `positives` on have negative pivots, and no supernode holds both kinds.
inline std::vector<Supernode> supernodes(const std::vector<List>& graph, const List& order,
                                         int positives) {
  constexpr int widest = 96;
  const int size = int(order.size());
  List position(size), owner(size, -1), seen_by(size, -1), rows;
  for (int j = 0; j < size; ++j) position[order[j]] = j;
  std::vector<List> children(size);
  std::vector<Supernode> nodes;

  for (int j = 0; j < size; ++j) {
    const int open = int(nodes.size()) - 1;
    const bool negative = order[j] >= positives;
    rows.clear();
    const auto take = [&](int i) {
      if (i > j && std::exchange(seen_by[i], j) != j) rows.push_back(i);
    };
    for (const int neighbour : graph[order[j]]) take(position[neighbour]);
    for (const int child : children[j])
      for (const int i : nodes[child].rows) take(i);

    if (open >= 0 && nodes[open].height() > nodes[open].width) {
      Supernode& last = nodes[open];
      const int parent = last.rows[last.width];
      const auto is_new = [&](int i) { return owner[i] != open; };
      const int zeros = int(std::count_if(rows.begin(), rows.end(), is_new)) * last.width;
      const bool fits = last.negative == negative && last.width < widest;
      if (parent == j && fits && zeros <= last.height()) {  // A few zeros pay.
        for (const int i : rows)
          if (std::exchange(owner[i], open) != open) last.rows.push_back(i);
        if (zeros) std::sort(last.rows.begin(), last.rows.end());
        ++last.width;
        continue;
      }
      if (parent == j)
        for (const int i : last.rows) take(i);
      else
        children[parent].push_back(open);
    }
    rows.push_back(j);
    std::sort(rows.begin(), rows.end());
    for (const int i : rows) owner[i] = open + 1;
    nodes.push_back({j, 1, negative, rows});
  }
  return nodes;
}

}  // namespace lpwarm
