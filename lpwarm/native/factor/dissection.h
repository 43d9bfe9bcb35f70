// Nested dissection: a separator goes after the pieces that it cuts apart, so no fill joins them.
// Each large piece is cut in its turn.
//
// This only sorts the nodes into stages. Minimum fill on the whole graph then orders each stage, so
// that it sees the separators around a piece, as in Liu's constrained minimum degree.
//
// George (1973), "Nested dissection of a regular finite element mesh".
// Liu (1989), "The minimum degree ordering with constraints".
#pragma once

#include "factor/separator.h"

namespace lpwarm {

class Dissection {
 public:
  explicit Dissection(const Graph& graph)
      : graph_(graph), is_cut_(graph.size()), place_(graph.size(), -1) {
    List all(graph.size());
    std::iota(all.begin(), all.end(), 0);
    add_pieces(all, -1);
  }

  // Cuts pieces until `work()` reaches `until`. Says whether no large one is left.
  bool advance(double until, const StopFlag& stop) {
    while (!pieces_.empty() && work_ < until && !stop.is_set()) {
      const Nodes piece = std::move(pieces_.back());
      pieces_.pop_back();
      List separator = separator_of(piece.nodes, stop);
      if (separator.empty()) continue;
      for (const Index i : separator) is_cut_[i] = true;
      separators_.push_back({std::move(separator), piece.above});
      add_pieces(piece.nodes, Index(separators_.size()) - 1);
    }
    return pieces_.empty();
  }

  // In the units of `Elimination::work`.
  double work() const { return work_; }

  // The pieces that are left whole have stage 0. A separator's is above all that it separates,
  // up to the last.
  List stages() const {
    List stage(graph_.size(), 0), own(separators_.size(), 1);
    for (Index s = Index(separators_.size()) - 1; s >= 0; --s) {
      const auto& [nodes, above] = separators_[s];
      for (const Index i : nodes) stage[i] = std::min(own[s], last_stage);
      if (above >= 0) own[above] = std::max(own[above], own[s] + 1);
    }
    return stage;
  }

 private:
  // The top separators share a stage. In a chain of periods they are best taken from one end.
  static constexpr Index last_stage = 3;
  static constexpr double node_work = 200, edge_work = 15;

  // A piece or a separator, and the separator that cut it from the rest.
  struct Nodes {
    List nodes;
    Index above;
  };

  // Below this, minimum fill does as well as more cuts would.
  bool is_small(const List& piece) const {
    return Index(piece.size()) <= std::max(200, graph_.size() / 64);
  }

  // Lists the large pieces that `nodes` form without the separators.
  void add_pieces(const List& nodes, Index above) {
    for (const Index i : nodes) place_[i] = -1;
    for (const Index first : nodes) {
      if (is_cut_[first] || place_[first] >= 0) continue;
      List piece{first};
      place_[first] = 0;
      for (size_t k = 0; k < piece.size(); ++k) {
        for (const Index j : graph_[piece[k]]) {
          if (!is_cut_[j] && place_[j] < 0) {
            place_[j] = Index(piece.size());
            piece.push_back(j);
          }
        }
      }
      if (!is_small(piece)) pieces_.push_back({std::move(piece), above});
    }
  }

  // Empty if the piece is all but a clique.
  List separator_of(const List& piece, const StopFlag& stop) {
    WeightedGraph graph;
    for (const Index i : piece) {
      for (const Index j : graph_[i])
        if (!is_cut_[j]) graph.neighbours.push_back(place_[j]);
      graph.start.push_back(Index(graph.neighbours.size()));
    }
    graph.total_weight = graph.size();
    graph.weight.assign(graph.size(), 1);
    graph.edge_weight.assign(graph.neighbours.size(), 1);
    work_ += node_work * graph.size() + edge_work * graph.neighbours.size();

    const Separation found = separated(graph, random_, stop);
    List separator;
    for (Index k = 0; k < graph.size() && found.cost() < infinity; ++k)
      if (found.parts()[k] == in_separator) separator.push_back(piece[k]);
    return separator;
  }

  const Graph& graph_;
  std::vector<uint8_t> is_cut_;
  List place_;  // Each node's place in its piece.
  std::vector<Nodes> pieces_, separators_;
  double work_ = 0;
  Random random_;
};

}  // namespace lpwarm
