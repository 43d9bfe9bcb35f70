// The moves that presolve has made, in order, and the copies of lines that they refer to.
#pragma once

#include <deque>

#include "presolve/moves.h"

namespace lpwarm::presolve {

class Trail {
 public:
  Trail() = default;
  Trail(Trail&&) = default;  // A copy's moves would refer to the lines of the original.
  Trail& operator=(Trail&&) = default;

  void add(const Move& move) { moves_.push_back(move); }
  size_t size() const { return moves_.size(); }

  // A lasting copy of a line that has at most `length` terms, less the one at `but_for`.
  template <class Line>
  Terms copy(const Line& line, size_t length, int but_for = -1) {
    if (pages_.empty() || pages_.back().capacity() - pages_.back().size() < length)
      pages_.emplace_back().reserve(std::max(length, page));
    std::vector<Term>& terms = pages_.back();
    const size_t first = terms.size();
    for (const Term term : line)
      if (term.k != but_for) terms.push_back(term);
    return {terms.data() + first, terms.data() + terms.size()};
  }

  void back(State& state) const {
    for (auto move = moves_.rbegin(); move != moves_.rend(); ++move)
      std::visit([&](const auto& made) { made.back(state); }, *move);
  }

  void forward(State& state) const {
    for (const Move& move : moves_)
      std::visit([&](const auto& made) { made.forward(state); }, move);
  }

 private:
  static constexpr size_t page = 4096;

  std::deque<Move> moves_;
  std::vector<std::vector<Term>> pages_;
};

}  // namespace lpwarm::presolve
