// The factor LDLᵀ of the matrix in factor/normal.h. Thin columns are subtracted from the rest as
// soon as they are known, and panels by left-looking supernodes. The factorisation never fails.
//
// Threads take branches of the tree side by side. In the top, each takes the next panel, and
// subtracts the finished panels from it while another thread is still at work on the last one.
//
// Ng and Peyton (1993), "Block sparse Cholesky algorithms on advanced uniprocessor computers".
#pragma once

#include <memory>

#include "common/team.h"
#include "factor/invariants.h"
#include "factor/normal.h"
#include "factor/pages.h"
#include "factor/panels.h"
#include "factor/substitution.h"

namespace lpwarm {

struct System {
  const Normal& normal;
  const double* theta;
  double delta;
  Pivoting pivoting;
};

class Cholesky {
 public:
  // The shape and the tasks must outlive the factor. Without tiles, it works as on any processor.
  Cholesky(const Shape& shape, const Tasks& tasks, bool may_tile = true)
      : shape_(shape),
        tasks_(tasks),
        may_tile_(may_tile),
        sizes_(size()),
        pivots_(size()),
        thin_(shape, tasks, [&](auto take) {
          for (const Supernode& node : shape.nodes)
            if (const Index pivot = shape.diagonal[node.first]; node.is_thin)
              take(pivot, pivot + 1, shape.rows_of(node) + 1, node.height - 1);
        }) {
    assert_tasks(shape_, tasks_);
    for (const Supernode& node : shape_.nodes) tallest_ = std::max(tallest_, node.height);
    counting_.resize(tallest_ + widest_supernode);
    std::iota(counting_.begin(), counting_.end(), 0);
    list_updates();
    give_branches_their_own_sums();
  }

  bool is_factorised() const { return L_ != nullptr; }

  // The length of the vector that `solve` takes: the unknowns, and then room to work.
  Index room() const { return size() + Index(stands_for_.size()); }

  void factorise(const System& system, Crew& crew, const StopFlag& stop) {
    blas::dgemm.require();
    if (!L_) L_ = in_large_pages(shape_.diagonal.back());
    make_desks(crew);
    std::vector<std::atomic<bool>> done(tasks_.size());
    const auto run = [&](int first, int end) {
      crew.each(end - first, [&](int count, int member) {
        const int task = first + count;
        Desk& desk = desks_[member];
        system.normal.assemble(task, system.theta, system.delta, L_.get(), sizes_.data(),
                               desk.place.data());
        factorise_thin(task, system);
        factorise_panels(task, system, desk, done.data(), stop);
        done[task].store(true, std::memory_order_release);
      });
    };
    // A task in the top needs every thin column before it starts.
    const int top = tasks_.branches;
    const int panels = top + (top < tasks_.size() && tasks_.first_panel[top] > tasks_.start[top]);
    run(0, top);
    run(top, panels);
    run(panels, tasks_.size());
  }

  void solve(double* x, Crew& crew) {
    make_desks(crew);
    double* own_sums = x + size();
    std::fill_n(own_sums, stands_for_.size(), 0.0);
    crew.each(tasks_.branches, [&](int task, int member) { forward(task, x, desks_[member]); });
    for (size_t k = 0; k < stands_for_.size(); ++k) x[stands_for_[k]] += own_sums[k];
    for (int task = tasks_.branches; task < tasks_.size(); ++task) forward(task, x, desks_[0]);
    for (int task = tasks_.size() - 1; task >= tasks_.branches; --task)
      backward(task, x, desks_[0]);
    for (size_t k = 0; k < stands_for_.size(); ++k) own_sums[k] = x[stands_for_[k]];
    crew.each(tasks_.branches, [&](int reversed, int member) {
      const int task = tasks_.branches - 1 - reversed;  // The last is still in the cache.
      backward(task, x, desks_[member]);
    });
  }

 private:
  // A supernode's rows `from` on are subtracted from a panel that has `wide` of them as columns.
  struct Update {
    Index source, from, wide;
    int task;
  };

  // One thread's work space.
  struct Desk {
    List place;  // Where each row is in the panel at hand.
    List places;
    Vector signs;
    Scratch scratch;
  };

  Index size() const { return Index(shape_.order.size()); }

  Panel panel(Index s) const {
    const Supernode& node = shape_.nodes[s];
    return {L_.get() + shape_.diagonal[node.first], node.height, node.width, node.height};
  }

  void list_updates() {
    const List owner = shape_.owners();
    updates_ = Bins<Update>(Index(shape_.nodes.size()), [&](auto take) {
      for (int task = 0; task < tasks_.size(); ++task) {
        for (Index s = tasks_.first_panel[task]; s < tasks_.start[task + 1]; ++s) {
          const Supernode& node = shape_.nodes[s];
          const Index* row = shape_.rows_of(node);
          for (Index from = node.width, to = from; from < node.height; from = to) {
            while (to < node.height && owner[row[to]] == owner[row[from]]) ++to;
            take(owner[row[from]], Update{s, from, to - from, task});
          }
        }
      }
    });
  }

  // In a solve, each branch adds into copies of its own of the entries in the top.
  void give_branches_their_own_sums() {
    List copy_of(size(), -1);
    solve_rows_.reserve(shape_.rows.size() - size());
    for (int task = 0; task < tasks_.size(); ++task) {
      const Supernode& last = shape_.nodes[tasks_.start[task + 1] - 1];
      const Index end = task < tasks_.branches ? last.first + last.width : size(), own = room();
      for (Index s = tasks_.start[task]; s < tasks_.start[task + 1]; ++s) {
        const Supernode& node = shape_.nodes[s];
        for (Index r = node.width; r < node.height; ++r) {
          const Index i = shape_.rows_of(node)[r];
          if (i >= end && copy_of[i] < own) {
            copy_of[i] = room();
            stands_for_.push_back(i);
          }
          solve_rows_.push_back(i < end ? i : copy_of[i]);
        }
      }
    }
  }

  void make_desks(const Crew& crew) {
    while (int(desks_.size()) < crew.size())
      desks_.push_back(
          {List(size()), List(tallest_), Vector(widest_supernode), {tallest_, may_tile_}});
  }

  // Finishes a task's thin columns, and subtracts all thin columns from its panels.
  LPWARM_VECTORISED void factorise_thin(int task, const System& system) {
    const Index* diagonal = shape_.diagonal.data();
    double* L = L_.get();
    OuterProducts::Cursor cursor = thin_.start(task);
    const auto [first, end] = thin_columns(task);
    double* sizes = sizes_.data();
    thin_.add<-1>(cursor, diagonal[first], L, L, L, sizes);  // Those of earlier tasks.
    for_lines(diagonal, first, end, [&, pivoting = system.pivoting](Index j, auto height) {
      double* column = L + diagonal[j];
      column[0] = pivoting.guarded(column[0], system.normal.sign(j), sizes[j]);
      const double inverse = 1 / column[0];
      for (ptrdiff_t r = 1; r < height; ++r) column[r] *= inverse;
      if (cursor.piece->weight == diagonal[j])
        thin_.add_piece(cursor, -column[0], column + 1, height - 1, L, sizes);
    });
  }

  LPWARM_VECTORISED void factorise_panels(int task, const System& system, Desk& desk,
                                          const std::atomic<bool>* done, const StopFlag& stop) {
    for (Index s = tasks_.first_panel[task]; s < tasks_.start[task + 1] && !stop.is_set(); ++s) {
      const Panel target = panel(s);
      const Index first = shape_.nodes[s].first;
      double *sizes = sizes_.data() + first, *signs = desk.signs.data();
      for (Index c = 0; c < target.width; ++c) signs[c] = system.normal.sign(first + c);
      if (!updates_[s].empty()) shape_.mark_places(s, desk.place.data());
      for (const auto [source, from, wide, its_task] : updates_[s]) {
        while (its_task != task && !done[its_task].load(std::memory_order_acquire))
          std::this_thread::yield();
        const Panel L = panel(source).from(from);
        const Index* row = shape_.rows_of(shape_.nodes[source]) + from;
        for (Index r = 0; r < L.height; ++r) desk.places[r] = desk.place[row[r]];
        update(L, &pivots_[shape_.nodes[source].first], wide, desk.places.data(), sizes, target,
               desk.scratch);
      }
      factorise_panel(target, {signs, sizes, &pivots_[first], system.pivoting}, counting_.data(),
                      desk.scratch);
    }
  }

  std::pair<Index, Index> thin_columns(int task) const {
    return {shape_.first_column(tasks_.start[task]), shape_.first_column(tasks_.first_panel[task])};
  }

  // The rows of a supernode below itself, as a solve numbers them.
  const Index* rows_below(Index s) const {
    return solve_rows_.data() + (shape_.nodes[s].rows - shape_.nodes[s].first);
  }

  LPWARM_VECTORISED void forward(int task, double* x, Desk& desk) const {
    const auto [first, end] = thin_columns(task);
    const Index* row = rows_below(tasks_.start[task]);
    const double* column = L_.get() + shape_.diagonal[first];
    for_lines(shape_.diagonal.data(), first, end, [&](ptrdiff_t j, auto height) {
      const double value = x[j];
      x[j] = value / column[0];
      for (ptrdiff_t r = 1; r < height; ++r) x[*row++] -= value * column[r];
      column += height;
    });
    for (Index s = tasks_.first_panel[task]; s < tasks_.start[task + 1]; ++s)
      solve_forward(panel(s), x + shape_.nodes[s].first, rows_below(s), x,
                    desk.scratch.product.data());
  }

  LPWARM_VECTORISED void backward(int task, double* x, Desk& desk) const {
    for (Index s = tasks_.start[task + 1] - 1; s >= tasks_.first_panel[task]; --s)
      solve_backward(panel(s), x + shape_.nodes[s].first, rows_below(s), x,
                     desk.scratch.product.data());
    const auto [first, end] = thin_columns(task);
    const Index* diagonal = shape_.diagonal.data();
    const Index* row =
        rows_below(tasks_.start[task]) + (diagonal[end] - diagonal[first]) - (end - first);
    const double* column = L_.get() + diagonal[end];
    for_lines<true>(diagonal, first, end, [&](ptrdiff_t j, auto height) {
      row -= height - 1;
      column -= height;
      x[j] -= sparse_dot(std::max(height - 1, 0), row, column + 1, x);
    });
  }

  const Shape& shape_;
  const Tasks& tasks_;
  bool may_tile_;
  Vector sizes_;   // Of the terms that have gone into each pivot.
  Vector pivots_;  // Those of the panels.
  OuterProducts thin_;
  Bins<Update> updates_;  // By their targets.
  List solve_rows_, stands_for_, counting_;
  Index tallest_ = 0;
  std::vector<Desk> desks_;
  std::unique_ptr<double[]> L_;
};

}  // namespace lpwarm
