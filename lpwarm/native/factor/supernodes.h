// The shape of a Cholesky factor: runs of columns that share their rows, and so can be stored as
// dense panels.
//
// Liu (1990), "The role of elimination trees in sparse factorization".
// Ashcraft and Grimes (1989), "The influence of relaxed supernode partitions".
#pragma once

#include "factor/graph.h"

namespace lpwarm {

constexpr Index widest_supernode = 128;

// A column up to this height is thin, if all that update it are. It stays out of the panels, whose
// loops cost more to start than its own take to run.
constexpr Index tallest_thin = 20;

struct Supernode {
  Index first, width, height;
  bool is_thin;
  size_t rows;  // Where its rows start in `Shape::rows`. They ascend, so its own come first.

  double products() const {
    const double middle = height - width / 2.0;
    return width * middle * middle / 2;
  }
  double scattered() const { return (height - width) * double(height - width) / 2; }
};

struct Shape {
  List order;  // The graph's node for each column of the factor.
  std::vector<Supernode> nodes;
  List rows;
  List diagonal;  // Where each column's pivot is among the factor's entries, and then their count.
  // One factorisation's work: products inside panels, and sums scattered between them.
  double entries = 0, products = 0, scattered = 0;

  const Index* rows_of(const Supernode& node) const { return rows.data() + node.rows; }

  Index first_column(Index s) const {
    return s < Index(nodes.size()) ? nodes[s].first : Index(order.size());
  }

  // Writes where each of its rows is in a supernode.
  void mark_places(Index s, Index* place) const {
    const Index* row = rows_of(nodes[s]);
    for (Index r = 0, height = nodes[s].height; r < height; ++r) place[row[r]] = r;
  }

  // Where an entry of a supernode is among the factor's.
  Index place_of(Index s, Index column, Index row) const {
    const Index *first = rows_of(nodes[s]), *own = first + (column - nodes[s].first);
    return diagonal[column] + Index(std::lower_bound(own, first + nodes[s].height, row) - own);
  }

  // The supernode of each column.
  List owners() const {
    List owner(order.size());
    for (Index s = 0; s < Index(nodes.size()); ++s)
      std::fill_n(owner.begin() + nodes[s].first, nodes[s].width, s);
    return owner;
  }
};

// The same elimination, with each subtree of its tree in one run, so that more columns share
// panels.
inline List postordered(const Graph& graph, const List& order) {
  const Index size = Index(order.size());
  const List position = inverse(order);
  List parent(size, size), root(size, size), span(size + 1, 1);
  for (Index j = 0; j < size; ++j) {
    for (const Index neighbour : graph[order[j]]) {
      for (Index i = position[neighbour], above; i < j; i = above) {
        above = std::exchange(root[i], j);
        if (above == size) parent[i] = j;
      }
    }
  }
  for (Index j = 0; j < size; ++j) span[parent[j]] += span[j];

  List end(size + 1, size), result(size);  // Where the room left for each node's children ends.
  for (Index j = size - 1; j >= 0; --j) {
    end[j] = end[parent[j]] - 1;
    result[end[j]] = order[j];
    end[parent[j]] -= span[j];
  }
  return result;
}

// The factor's shape when the graph's nodes are eliminated in the given order; or nothing, if
// stopped or once it has over `most_entries` entries. Column j holds the later neighbours of j, and
// the rows of every supernode whose first row below itself is j.
inline std::optional<Shape> shape_of(const Graph& graph, const List& order, double most_entries,
                                     const StopFlag& stop) {
  Shape shape{postordered(graph, order), {}, {}, {}};
  const Index size = graph.size();
  const List position = inverse(shape.order);
  List held_by(size, -1), seen_by(size, -1), first_child(size, -1), sibling, found;
  auto& nodes = shape.nodes;

  for (Index j = 0; j < size; ++j) {
    const Index open = Index(nodes.size()) - 1;
    const auto take = [&](Index i) {
      if (i > j && std::exchange(seen_by[i], j) != j) found.push_back(i);
    };
    bool is_thin = true;
    const auto take_rows_of = [&](const Supernode& node) {
      is_thin &= node.is_thin;
      std::for_each(shape.rows_of(node) + node.width, shape.rows_of(node) + node.height, take);
    };
    found.clear();
    for (const Index neighbour : graph[shape.order[j]]) take(position[neighbour]);
    for (Index child = first_child[j]; child >= 0; child = sibling[child])
      take_rows_of(nodes[child]);

    if (open >= 0 && nodes[open].height > nodes[open].width) {
      Supernode& last = nodes[open];
      const Index parent = shape.rows_of(last)[last.width];
      const auto is_new = [&](Index i) { return held_by[i] != open; };
      const Index added = Index(std::count_if(found.begin(), found.end(), is_new));
      // A few zeros pay.
      if (parent == j && !last.is_thin && last.width < widest_supernode &&
          added * last.width <= last.height) {
        for (const Index i : found)
          if (std::exchange(held_by[i], open) != open) shape.rows.push_back(i);
        if (added) std::sort(shape.rows.begin() + last.rows, shape.rows.end());
        ++last.width;
        last.height += added;
        continue;
      }
      if (parent == j)
        take_rows_of(last);
      else
        sibling[open] = std::exchange(first_child[parent], open);
    }
    if (open >= 0) shape.entries += nodes[open].width * double(nodes[open].height);
    if (shape.entries > most_entries || stop.is_set()) return {};
    found.push_back(j);
    std::sort(found.begin(), found.end());
    for (const Index i : found) held_by[i] = open + 1;
    const Index height = Index(found.size());
    nodes.push_back({j, 1, height, is_thin && height <= tallest_thin, shape.rows.size()});
    sibling.push_back(-1);
    shape.rows.insert(shape.rows.end(), found.begin(), found.end());
  }
  if (size) shape.entries += nodes.back().width * double(nodes.back().height);
  if (shape.entries > std::numeric_limits<Index>::max())
    throw Breakdown("the Cholesky factor has too many entries for 32-bit indices");
  for (const Supernode& node : nodes) {
    shape.products += node.products();
    shape.scattered += node.scattered();
  }
  return shape;
}

}  // namespace lpwarm
