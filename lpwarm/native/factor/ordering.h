// An order of elimination that keeps a Cholesky factor sparse: approximate minimum fill.
//
// Eliminating a node joins its neighbours into a clique. As in Amestoy, Davis and Duff's method, a
// clique is kept as a list, nodes with the same neighbours are merged, and degrees are upper
// bounds.
//
// Amestoy, Davis and Duff (1996), "An approximate minimum degree ordering algorithm".
// Rothberg and Eisenstat (1998), "Node selection strategies for bottom-up sparse matrix ordering".
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "common/buckets.h"
#include "factor/graph.h"

namespace lpwarm {

// The nodes that just go last, fewest neighbours first. Each would be scanned once for each of its
// neighbours. They are those with very many, and those with many while they are few.
inline List crowded(const Graph& graph) {
  const double very_many = 10 * std::sqrt(graph.size());
  const double many = 10.0 * graph.neighbours.size() / std::max(graph.size(), 1);
  List found;
  for (Index i = 0; i < graph.size(); ++i)
    if (graph.degree(i) > std::max(200.0, std::min(many, very_many))) found.push_back(i);
  std::stable_sort(found.begin(), found.end(),
                   [&](Index a, Index b) { return graph.degree(a) < graph.degree(b); });
  auto first = found.begin();
  while (first != found.end() &&
         graph.degree(*first) <= std::min(very_many, 4.0 * (found.end() - first)))
    ++first;
  return {first, found.end()};
}

class Elimination {
 public:
  // A node waits for all those of lower `stages`, unless it can go with one at no cost in fill.
  Elimination(const Graph& graph, List stages)
      : size_(graph.size()),
        nodes_(size_),
        cliques_(size_),
        weight_(size_, 1),
        stage_of_(std::move(stages)),
        buckets_(size_, size_),
        last_(crowded(graph)) {
    for (const Index i : last_) weight_[i] = 0;
    lists_.reserve(graph.neighbours.size() + graph.neighbours.size() / 4);
    for (Index i = 0; i < size_; ++i) {
      if (weight_[i] == 0) continue;
      Node& node = nodes_[i];
      node.list = lists_.size();
      node.last_merged = i;
      node.neighbours = node.degree = node.score = graph.degree(i);
      node.room = node.degree + (node.degree >= long_list ? node.degree / 4 : 0);
      lists_.insert(lists_.end(), graph[i].begin(), graph[i].end());
      lists_.resize(node.list + node.room);
      degrees_ += node.degree;
      ++left_;
    }
    order_.reserve(size_);
    work_ = node_work * size_ + lists_.size();
  }

  // Goes on until `work()` reaches `until`. Says whether the order is complete.
  bool advance(double until, const StopFlag& stop) {
    while (left_ > 0 && work_ < until && !stop.is_set()) {
      while (ready_ == 0) open_next_stage();
      --ready_;
      eliminate(buckets_.pop_lowest());
    }
    if (left_ == 0 && Index(order_.size()) < size_)
      order_.insert(order_.end(), last_.begin(), last_.end());
    return left_ == 0;
  }

  const List& order() const { return order_; }

  // The items of lists that the search has passed, and the like.
  double work() const { return work_; }

  // What the factor is sure to have, as far as the degrees are right: the columns so far, and the
  // edges that are left, spread evenly or as the latest clique has them.
  double entries() const { return entries_ + std::max(degrees_, latest_ * latest_) / 2; }
  double products() const {
    const double spread = left_ > 0 ? degrees_ * degrees_ / 8 / left_ : 0;
    return products_ + std::max(spread, latest_ * latest_ * latest_ / 6);
  }

 private:
  // A list is long from this length on, if it is also so many times the new clique's.
  static constexpr Index long_list = 64, long_ratio = 16;
  static constexpr double node_work = 40, member_work = 16;

  // Its list holds its neighbours, and then its cliques.
  struct Node {
    size_t list = 0;
    Index neighbours = 0, cliques = 0, room = 0;
    Index degree = 0, score = 0;
    Index next_merged = -1, last_merged = -1;  // The chain of the nodes that it stands for.
    Index next_alike = -1;
    uint32_t hash = 0;
  };

  // An eliminated node names its clique, until a later clique covers that.
  struct Clique {
    Index weight = 0, outside = 0, seen_by = -1;
  };

  Span neighbours(const Node& node) const {
    return {lists_.data() + node.list, lists_.data() + node.list + node.neighbours};
  }
  Span cliques(const Node& node) const {
    return {neighbours(node).last, neighbours(node).last + node.cliques};
  }

  void open_next_stage() {
    ++stage_;
    for (Index i = 0; i < size_; ++i)
      if (weight_[i] > 0) offer(i);
  }

  // Only the nodes whose stage has come are in the buckets.
  void offer(Index i) {
    if (stage_of_[i] > stage_) return;
    buckets_.insert(i, nodes_[i].score);
    ++ready_;
  }

  void withdraw(Index i) {
    if (stage_of_[i] > stage_) return;
    buckets_.erase(i);
    --ready_;
  }

  void eliminate(Index p) {
    const Index before = left_;
    degrees_ -= double(weight_[p]) * nodes_[p].degree;
    left_ -= std::exchange(weight_[p], 0);
    gather_clique(p);
    choose_updates(p);
    weigh_outside(p);
    for (const Index i : updated_) {
      prune(i, p);
      if (nodes_[i].neighbours + nodes_[i].cliques == 1) {  // It can go with p.
        left_ += weight_[i];
        cliques_[p].weight += weight_[i];
        merge(i, p);
      }
    }
    merge_twins();
    close_clique(p);

    for (Index i = p; i >= 0; i = nodes_[i].next_merged) order_.push_back(i);
    const double width = before - left_, middle = cliques_[p].weight + width / 2;
    latest_ = cliques_[p].weight;
    entries_ += width * middle;
    products_ += width * middle * middle / 2;
  }

  // Until `close_clique`, the weights of the members are negated.
  void gather_clique(Index p) {
    clique_.clear();
    const auto join = [&](Span candidates) {
      work_ += candidates.last - candidates.first;
      for (const Index i : candidates) {
        if (weight_[i] <= 0) continue;
        clique_.push_back(i);
        cliques_[p].weight += weight_[i];
        degrees_ -= double(weight_[i]) * nodes_[i].degree;
        weight_[i] = -weight_[i];
        withdraw(i);
      }
    };
    join(neighbours(nodes_[p]));
    for (const Index e : cliques(nodes_[p])) {
      const Index* first = members_.data() + nodes_[e].list;
      if (std::exchange(cliques_[e].weight, 0) > 0) join({first, first + nodes_[e].neighbours});
    }
    work_ += member_work * clique_.size();
  }

  // A long list would be scanned once for each of many small cliques, which change it little. So it
  // only notes the clique, until it has no room left.
  void choose_updates(Index p) {
    const Index shortest = std::max<int64_t>(long_list, int64_t(long_ratio) * clique_.size());
    updated_.clear();
    for (const Index i : clique_) {
      Node& node = nodes_[i];
      const Index length = node.neighbours + node.cliques;
      if (length >= shortest && length < node.room) {
        lists_[node.list + node.neighbours + node.cliques++] = p;
      } else {
        updated_.push_back(i);
        work_ += length + node.cliques;
      }
    }
  }

  // For each older clique that meets p's, a bound on the weight of its part outside p's.
  void weigh_outside(Index p) {
    for (const Index i : updated_) {
      const Index negated = weight_[i];
      for (const Index e : cliques(nodes_[i])) {
        Clique& older = cliques_[e];
        older.outside = (older.seen_by == p ? older.outside : older.weight) + negated;
        older.seen_by = p;
      }
    }
  }

  // Puts p's clique in the place of what it covers in the list of node i, and bounds the node's
  // degree outside that clique.
  void prune(Index i, Index p) {
    Node& node = nodes_[i];
    Index *const first = lists_.data() + node.list, *kept = first;
    int64_t degree = 0;
    uint32_t hash = 0;
    const auto keep_if_heavy = [&](Index item, Index weight) {
      const uint32_t is_kept = weight > 0;
      *kept = item;
      kept += is_kept;
      degree += weight & -is_kept;
      hash += (uint32_t(item) * item + item) & -is_kept;
    };
    const Span old_cliques = cliques(node);
    for (const Index j : neighbours(node)) keep_if_heavy(j, weight_[j]);
    node.neighbours = Index(kept - first);
    for (const Index e : old_cliques) keep_if_heavy(e, cliques_[e].outside);
    *kept++ = p;
    node.cliques = Index(kept - first) - node.neighbours;
    node.degree = Index(std::min<int64_t>(node.degree, degree));
    node.hash = hash;
  }

  void merge_twins() {
    size_t slots = 2;
    while (slots < 2 * updated_.size()) slots *= 2;
    alike_.assign(slots, -1);
    for (const Index i : updated_) {
      if (weight_[i] == 0) continue;
      Index& first = alike_[(nodes_[i].hash * 0x9E3779B97F4A7C15u >> 32) & (slots - 1)];
      Index twin = first;
      while (twin >= 0 && !are_twins(i, twin)) twin = nodes_[twin].next_alike;
      if (twin < 0) {
        nodes_[i].next_alike = std::exchange(first, i);
      } else {
        weight_[twin] += weight_[i];
        stage_of_[twin] = std::max(stage_of_[twin], stage_of_[i]);
        merge(i, twin);
      }
    }
  }

  // Neighbours are in ascending order and cliques in order of age, so twins have equal lists.
  bool are_twins(Index i, Index j) const {
    const Node &a = nodes_[i], &b = nodes_[j];
    return a.hash == b.hash && a.neighbours == b.neighbours && a.cliques == b.cliques &&
           std::equal(neighbours(a).first, cliques(a).last, neighbours(b).first);
  }

  void merge(Index from, Index into) {
    nodes_[std::exchange(nodes_[into].last_merged, nodes_[from].last_merged)].next_merged = from;
    weight_[from] = 0;
  }

  // Stores the members that are left, and scores them anew.
  void close_clique(Index p) {
    nodes_[p].list = members_.size();
    for (const Index i : clique_) {
      if (weight_[i] == 0) continue;
      members_.push_back(i);
      Node& node = nodes_[i];
      const Index weight = weight_[i] = -weight_[i];
      const double joined = cliques_[p].weight - weight;
      const double degree = std::min<double>(node.degree + joined, left_ - weight);
      node.degree = Index(degree);
      degrees_ += weight * degree;
      // The new edges that its elimination would make. Sharing them out among the nodes that it
      // stands for gives the best orders at a power of 3/4.
      const double fill = degree * degree - joined * joined;
      const double shares = weight == 1 ? 1 : weight / std::sqrt(std::sqrt(weight));
      node.score = Index(std::sqrt(fill / shares));
      offer(i);
    }
    nodes_[p].neighbours = Index(members_.size() - nodes_[p].list);
  }

  Index size_, left_ = 0, ready_ = 0;
  int stage_ = -1;
  double work_ = 0, entries_ = 0, products_ = 0;
  double degrees_ = 0, latest_ = 0;  // The sum over the nodes left, and the latest clique's weight.
  std::vector<Node> nodes_;
  std::vector<Clique> cliques_;
  List weight_;  // How many nodes each one stands for, or 0 once it has gone.
  List stage_of_;
  List lists_, members_;  // An eliminated node's `list` and `neighbours` locate its members.
  Buckets buckets_;
  List last_, order_;
  List clique_, updated_, alike_;
};

}  // namespace lpwarm
