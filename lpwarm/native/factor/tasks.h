// A factorisation as tasks for any number of threads.
//
// The tree of supernodes is cut into branches, which need nothing from each other, and a top. The
// cut depends on the shape alone, and so does the order of every sum. So the result is the same
// for any number of threads.
#pragma once

#include "factor/supernodes.h"

namespace lpwarm {

struct Tasks {
  List start;        // Task t has the supernodes from start[t] to start[t + 1].
  List first_panel;  // A task's thin columns come before this supernode.
  // The first tasks are whole subtrees. The others are runs of the top, and only the first of those
  // has thin columns.
  int branches;
  double work, critical_path;

  int size() const { return int(start.size()) - 1; }

  List of_columns(const Shape& shape) const {
    List task_of;
    task_of.reserve(shape.order.size());
    for (int task = 0; task < size(); ++task)
      task_of.resize(shape.first_column(start[task + 1]), task);
    return task_of;
  }
};

// About nanoseconds: to form a supernode, and to subtract it from those above.
inline double work_of(const Supernode& node) {
  if (node.is_thin) return 10 + node.scattered() + 6.0 * node.height;
  return 40 + 0.08 * node.products() + node.scattered() + 4.0 * node.width * node.height;
}

// The part that its parent must wait for: its own factor, and the update of that one panel.
inline double awaited_work_of(const Supernode& node) {
  const double entries = node.width * double(node.height);
  return std::min(work_of(node), 40 + entries * (4 + 0.08 * (node.width / 2.0 + widest_supernode)));
}

// Renumbers the supernodes so that `sequence` is their order. A child must precede its parent.
inline void resequence(Shape& shape, const List& sequence) {
  List order, rows, column(shape.order.size());
  std::vector<Supernode> nodes;
  order.reserve(shape.order.size());
  rows.reserve(shape.rows.size());
  nodes.reserve(shape.nodes.size());
  shape.diagonal.reserve(shape.order.size() + 1);
  Index entries = 0;
  for (const Index s : sequence) {
    const Supernode& node = shape.nodes[s];
    nodes.push_back({Index(order.size()), node.width, node.height, node.is_thin, rows.size()});
    rows.insert(rows.end(), shape.rows_of(node), shape.rows_of(node) + node.height);
    for (Index j = node.first; j < node.first + node.width; ++j) {
      column[j] = Index(order.size());
      order.push_back(shape.order[j]);
      shape.diagonal.push_back(entries + (j - node.first));
      entries += node.height;
    }
  }
  shape.diagonal.push_back(entries);
  for (Index& row : rows) row = column[row];
  shape.order = std::move(order);
  shape.rows = std::move(rows);
  shape.nodes = std::move(nodes);
}

// Puts the thin columns of each task first, by their level in the tree and then by height. Those of
// one level need not wait for each other, and the processor foresees where each ends.
inline void sort_thin_columns(const Shape& shape, const List& parent, List& sequence,
                              Tasks& tasks) {
  List level(parent.size() + 1, 0);
  for (size_t s = 0; s < parent.size(); ++s)
    level[parent[s]] = std::max(level[parent[s]], level[s] + 1);
  const auto sort = [](auto first, auto end, Index keys, auto key) {
    const Bins<Index> bins(
        keys, [&](auto put) { std::for_each(first, end, [&](Index s) { put(key(s), s); }); });
    std::copy(bins.items.begin(), bins.items.end(), first);
  };
  for (int task = 0; task < tasks.size(); ++task) {
    const auto first = sequence.begin() + tasks.start[task];
    const auto end = std::stable_partition(first, sequence.begin() + tasks.start[task + 1],
                                           [&](Index s) { return shape.nodes[s].is_thin; });
    tasks.first_panel.push_back(Index(end - sequence.begin()));
    Index highest = 0;
    std::for_each(first, end, [&](Index s) { highest = std::max(highest, level[s]); });
    sort(first, end, tallest_thin + 1, [&](Index s) { return shape.nodes[s].height; });
    sort(first, end, highest + 1, [&](Index s) { return level[s]; });
  }
}

// Cuts the tree, and renumbers `shape` so that the branches come first.
inline Tasks cut_into_tasks(Shape& shape) {
  constexpr double most_branches = 48, least_work = 50e3;
  const Index count = Index(shape.nodes.size());
  const List owner = shape.owners();
  List parent(count, count);
  Vector below(count + 1, 0.0), path(count + 1, 0.0);  // A subtree's work, and its longest chain.
  for (Index s = 0; s < count; ++s) {
    const Supernode& node = shape.nodes[s];
    if (node.height > node.width) parent[s] = owner[shape.rows_of(node)[node.width]];
    below[s] += work_of(node);
    below[parent[s]] += below[s];
  }
  const double share = std::max(below[count] / most_branches, 4 * least_work);

  Tasks tasks{{0}, {}, 0, below[count], 0};
  List sequence, top;
  double gathered = 0;
  const auto take = [&](Index s, bool may_end, double enough) {
    sequence.push_back(s);
    gathered += work_of(shape.nodes[s]);
    if (may_end && gathered >= enough) {
      tasks.start.push_back(Index(sequence.size()));
      gathered = 0;
    }
  };
  const auto end_task = [&] {
    if (tasks.start.back() < Index(sequence.size())) tasks.start.push_back(Index(sequence.size()));
    gathered = 0;
  };
  for (Index s = 0; s < count; ++s) {
    path[s] += awaited_work_of(shape.nodes[s]);
    if (below[s] > share) {
      top.push_back(s);
    } else {
      take(s, parent[s] == count || below[parent[s]] > share, share / 2);
      path[s] = below[s];
    }
    path[parent[s]] = std::max(path[parent[s]], path[s]);
  }
  end_task();
  tasks.branches = tasks.size();
  for (const Index s : top)
    if (shape.nodes[s].is_thin) take(s, false, 0);
  end_task();
  for (const Index s : top)
    if (!shape.nodes[s].is_thin) take(s, true, least_work);
  end_task();
  tasks.critical_path = path[count];
  sort_thin_columns(shape, parent, sequence, tasks);
  resequence(shape, sequence);
  return tasks;
}

}  // namespace lpwarm
