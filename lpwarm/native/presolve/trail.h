// The moves that presolve has made, in order, and the copies of lines that they refer to.
#pragma once

#include <deque>
#include <memory>
#include <tuple>

#include "presolve/moves.h"

namespace lpwarm::presolve {

// Each kind has a list of its own, so that a move takes no more room than it needs.
template <class... Kinds>
class TrailOf {
 public:
  template <class Kind>
  void add(const Kind& move) {
    std::get<std::deque<Kind>>(moves_).push_back(move);
    kinds_.push_back(code<Kind>());
  }

  size_t size() const { return kinds_.size(); }

  size_t bytes() const {
    size_t sum = size() + (... + (std::get<std::deque<Kinds>>(moves_).size() * sizeof(Kinds)));
    for (const std::vector<Term>& terms : *pages_) sum += terms.capacity() * sizeof(Term);
    return sum;
  }

  // A lasting copy of a line that has at most `length` terms, less the one at `but_for`.
  template <class Line>
  Terms copy(const Line& line, size_t length, Index but_for = -1) {
    Pages& pages = *pages_;
    if (pages.empty() || pages.back().capacity() - pages.back().size() < length)
      pages.emplace_back().reserve(std::max(length, page));
    std::vector<Term>& terms = pages.back();
    const size_t first = terms.size();
    for (const Term term : line)
      if (term.k != but_for) terms.push_back(term);
    return {terms.data() + first, terms.data() + terms.size()};
  }

  void make_again(Numbers& numbers) {
    walk(
        kinds_.begin(), kinds_.end(), [&](auto& move) { move.make(numbers); },
        std::get<std::deque<Kinds>>(moves_).begin()...);
  }

  void postsolve(State& state) const {
    walk(
        kinds_.rbegin(), kinds_.rend(), [&](const auto& move) { move.postsolve(state); },
        std::get<std::deque<Kinds>>(moves_).rbegin()...);
  }

  void forward(State& state) const {
    walk(
        kinds_.begin(), kinds_.end(), [&](const auto& move) { move.forward(state); },
        std::get<std::deque<Kinds>>(moves_).begin()...);
  }

 private:
  using Pages = std::vector<std::vector<Term>>;
  static constexpr size_t page = 4096;

  template <class Kind>
  static constexpr uint8_t code() {
    constexpr bool is_it[] = {std::is_same_v<Kind, Kinds>...};
    uint8_t place = 0;
    while (!is_it[place]) ++place;
    return place;
  }

  // For each code, visits the next move of that kind.
  template <class Codes, class Visit, class... Next>
  static void walk(Codes kind, Codes end, Visit visit, Next... next) {
    for (; kind != end; ++kind) (..., (*kind == code<Kinds>() ? visit(*next++) : void()));
  }

  std::vector<uint8_t> kinds_;
  std::tuple<std::deque<Kinds>...> moves_;
  std::shared_ptr<Pages> pages_ = std::make_shared<Pages>();  // A copy shares them.
};

using Trail = TrailOf<Fix, Drop, Pin, Open, Substitute, Tie, Merge, Force, Loosen>;

}  // namespace lpwarm::presolve
