// The Newton equations of the barrier method, and the passes over its vectors:
//
//     Eᵀy − Θ⁻¹v = q,    Ev = r.
#pragma once

#include "barrier/entries.h"
#include "factor/cholesky.h"

namespace lpwarm {

template <class Work>
LPWARM_VECTORISED void vectorised(const Work& work) {
  work();
}

// Calls work(k) for each k below `count`. Adds up what it returns, if anything, in the order of k.
template <class Work>
auto add_up(Crew& crew, int count, Work work) {
  using Sum = decltype(work(0));
  if constexpr (std::is_void_v<Sum>) {
    crew.each(count, [&](int k, int) { vectorised([&] { work(k); }); });
  } else {
    std::vector<Sum> parts(count);
    crew.each(count, [&](int k, int) { vectorised([&] { parts[k] = work(k); }); });
    Sum total{};
    for (const Sum& part : parts) total += part;
    return total;
  }
}

// out ← the products of v with the lines of M from `first` to `end`.
[[gnu::noinline]] LPWARM_VECTORISED inline void products(const Compressed& M, Index first,
                                                         Index end, const double* v, double* out) {
  const Index* index = M.index + M.start[first];
  const double* value = M.value + M.start[first];
  for_lines(M.start, first, end, [&](ptrdiff_t, auto length) {
    *out++ = sparse_dot(length, index, value, v);
    index += length;
    value += length;
  });
}

class Equations {
 public:
  const Entries entries;
  Vector theta;

  Equations(const Analysis& analysis, const double* c, const double* lower, const double* upper)
      : entries(analysis, c, lower, upper),
        theta(entries.size(), 1.0),
        normal_(entries.columns.view(), entries.node, analysis.shape, analysis.tasks),
        factor_(analysis.shape, analysis.tasks) {}

  // The length of the y that `solve` takes.
  Index room() const { return factor_.room(); }

  template <class Work>
  auto for_blocks(Crew& crew, Work work) const {
    return add_up(crew, int(entries.blocks.size()), [&](int b) { return work(entries.blocks[b]); });
  }

  // Calls work(nodes, products, count) for each block of the rows of Ev.
  template <class Work>
  auto for_rows(Crew& crew, const Vector& v, Work work) const {
    const Index rows = Index(entries.row_node.size());
    return add_up(crew, (rows + block_size - 1) / block_size, [&](int b) {
      const Index first = b * block_size, count = std::min(block_size, rows - first);
      double found[block_size];
      products(entries.rows.view(), first, first + count, v.data(), found);
      return work(entries.row_node.data() + first, found, count);
    });
  }

  // out ← a block of Eᵀy.
  void columns(const Block& block, const Vector& y, double* out) const {
    products(entries.columns.view(), block.first, block.end, y.data(), out);
  }

  void factorise(double delta, Pivoting pivoting, Crew& crew, const StopFlag& stop) {
    factor_.factorise({normal_, theta.data(), delta, pivoting}, crew, stop);
  }

  // Turns a block of q, which is in v, into what `solve` takes. That will then add to `start`.
  void pose(const Block& block, Vector& v, Vector& y, const double* start) const {
    const Index first = block.first, end = block.end;
    if (block.is_dense) {
      for (Index k = first; k < end; ++k) y[entries.node[k]] = std::exchange(v[k], 0);
    } else {
#pragma omp simd
      for (Index k = first; k < end; ++k) v[k] *= theta[k];
    }
    if (!start) return;
#pragma omp simd
    for (Index k = first; k < end; ++k) v[k] -= start[k];
  }

  // Solves for y, and for the change in v from its start after which Ev = r. `use(block)` is called
  // once a block of v is known, so that the caller's loops find it in the cache. Nothing reads y at
  // the node of a dense entry afterwards.
  template <class Use>
  auto solve(const Vector& r, Vector& v, Vector& y, Crew& crew, Use use) {
    for_rows(crew, v, [&](const Index* node, const double* product, Index count) {
      for (Index i = 0; i < count; ++i) y[node[i]] = r[node[i]] + product[i];
    });
    factor_.solve(y.data(), crew);
    return for_blocks(crew, [&](const Block& block) {
      const Index first = block.first, end = block.end;
      if (block.is_dense) {
        for (Index k = first; k < end; ++k) v[k] = y[entries.node[k]] - v[k];
      } else {
        double product[block_size];
        columns(block, y, product);
#pragma omp simd
        for (Index k = first; k < end; ++k) v[k] = theta[k] * product[k - first] - v[k];
      }
      return use(block);
    });
  }

 private:
  Normal normal_;
  Cholesky factor_;
};

}  // namespace lpwarm
