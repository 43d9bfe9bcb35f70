// Bindings of the sparse Cholesky factor.
#include <nanobind/stl/optional.h>

#include "common/arrays.h"
#include "factor/cholesky.h"
#include "factor/dissection.h"
#include "factor/held.h"
#include "factor/ordering.h"

namespace lpwarm {
namespace {

// A graph with what it was made from, so that a factor cannot be given parts that do not fit.
struct HeldGraph {
  Sparse A;
  List dense_columns;
  Graph graph;
};

// A with its rows in the order of elimination, and each column sorted.
Owned reordered(const Compressed& A, const List& position) {
  List index(A.index, A.index + A.start[A.lines]);
  for (Index& row : index) row = position[row];
  const Owned rows = transposed({A.lines, A.start, index.data(), A.value}, Index(position.size()));
  return transposed(rows.view(), A.lines);
}

// The factor of AAᵀ + δI by itself, for tests and benchmarks.
struct HeldFactor {
  const Analysis& analysis;
  List position;
  Owned A;
  Normal normal;
  Cholesky factor;

  HeldFactor(const Analysis& given, bool may_tile)
      : analysis(given),
        position(inverse(given.shape.order)),
        A(reordered(given.A, position)),
        normal(A.view(), given.nodes_of_columns(position), given.shape, given.tasks),
        factor(given.shape, given.tasks, may_tile) {}
};

std::optional<HeldGraph> held_graph(const Sparse& A, In<Index> columns, double most_edges,
                                    const StopFlag& stop) {
  List dense_columns(columns.data(), columns.data() + columns.size());
  for (size_t t = 0; t < dense_columns.size(); ++t)
    require(dense_columns[t] > (t ? dense_columns[t - 1] : -1) && dense_columns[t] < A.lines(),
            "the dense columns must be in range, and ascend");
  auto graph =
      without_gil([&] { return graph_of(A.view(), A.width, dense_columns, most_edges, stop); });
  if (!graph) return {};
  return HeldGraph{A, std::move(dense_columns), std::move(*graph)};
}

// A search for an order, which goes on in slices: any dissection, and then minimum fill.
class Search {
 public:
  Search(const HeldGraph& held, bool dissects) : held_(held) {
    if (dissects) dissection_.emplace(held.graph);
  }

  // Does about so much more work. Says whether the order is complete.
  bool advance(double more, const StopFlag& stop) {
    const double until = work() + more;
    if (dissection_) {
      const bool is_done = dissection_->advance(until, stop);
      dissection_work_ = dissection_->work();
      if (!is_done) return false;
    }
    if (!elimination_) {
      elimination_.emplace(held_.graph,
                           dissection_ ? dissection_->stages() : List(held_.graph.size(), 0));
      dissection_.reset();
    }
    return elimination_->advance(until - dissection_work_, stop);
  }

  double work() const { return dissection_work_ + (elimination_ ? elimination_->work() : 0); }
  double entries() const { return elimination_ ? elimination_->entries() : 0; }
  double products() const { return elimination_ ? elimination_->products() : 0; }

  std::optional<HeldAnalysis> analysis(double most_entries, const StopFlag& stop) const {
    const Graph& graph = held_.graph;
    require(elimination_ && Index(elimination_->order().size()) == graph.size(),
            "the order is not complete");
    LPWARM_ASSERT(is_permutation(elimination_->order(), graph.size()),
                  "each node is eliminated once");
    auto shape =
        without_gil([&] { return shape_of(graph, elimination_->order(), most_entries, stop); });
    if (!shape) return {};
    assert_shape(*shape, graph);
    Tasks tasks = without_gil([&] { return cut_into_tasks(*shape); });
    const Sparse& A = held_.A;
    return HeldAnalysis{
        {A.view(), A.width, held_.dense_columns, std::move(*shape), std::move(tasks)}, A};
  }

 private:
  const HeldGraph& held_;
  std::optional<Dissection> dissection_;
  std::optional<Elimination> elimination_;
  double dissection_work_ = 0;
};

}  // namespace

void bind_factor(nb::module_& module) {
  const auto released = nb::call_guard<nb::gil_scoped_release>();

  nb::class_<Pivoting>(module, "Pivoting").def(nb::init<double, double>());

  module.def("graph_of", &held_graph);

  nb::class_<HeldGraph>(module, "Graph")
      .def_prop_ro("nodes", [](const HeldGraph& self) { return self.graph.size(); })
      .def_prop_ro("edges", [](const HeldGraph& self) { return self.graph.neighbours.size() / 2; });

  nb::class_<Search>(module, "OrderSearch")
      .def(nb::init<const HeldGraph&, bool>(), released, nb::keep_alive<1, 2>())
      .def_prop_ro("work", &Search::work)
      .def_prop_ro("entries", &Search::entries)
      .def_prop_ro("products", &Search::products)
      .def("advance", &Search::advance, released)
      .def("analysis", &Search::analysis);

  nb::class_<HeldAnalysis>(module, "Analysis")
      .def_prop_ro("entries", [](const HeldAnalysis& self) { return self.shape.entries; })
      .def_prop_ro("products", [](const HeldAnalysis& self) { return self.shape.products; })
      .def_prop_ro("scattered", [](const HeldAnalysis& self) { return self.shape.scattered; });

  nb::class_<HeldFactor>(module, "Normal")
      .def(nb::init<const HeldAnalysis&, bool>(), nb::arg(), nb::arg("may_tile") = true, released,
           nb::keep_alive<1, 2>())
      .def("order", [](const HeldFactor& self) { return to_numpy(self.analysis.shape.order); })
      .def_prop_ro("work", [](const HeldFactor& self) { return self.analysis.tasks.work; })
      .def_prop_ro("critical_path",
                   [](const HeldFactor& self) { return self.analysis.tasks.critical_path; })
      .def(
          "factorise",
          [](HeldFactor& self, double delta, Pivoting pivoting, int threads, const StopFlag& stop) {
            const Vector theta(self.analysis.A.lines, 1.0);
            Crew crew(threads);
            self.factor.factorise({self.normal, theta.data(), delta, pivoting}, crew, stop);
          },
          released)
      .def("solve", [](HeldFactor& self, In<double> rhs) {
        require(self.factor.is_factorised(), "there is no factor to solve with");
        Vector y = copied(rhs, self.analysis.rows), work(self.factor.room());
        for (size_t i = 0; i < y.size(); ++i) work[self.position[i]] = y[i];
        Crew alone(1);
        self.factor.solve(work.data(), alone);
        for (size_t i = 0; i < y.size(); ++i) y[i] = work[self.position[i]];
        return to_numpy(std::move(y));
      });
}

}  // namespace lpwarm
