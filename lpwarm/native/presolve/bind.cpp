// Bindings of the presolve.
#include <nanobind/stl/optional.h>

#include "common/arrays.h"
#include "presolve/presolve.h"

namespace lpwarm {
namespace {

using namespace presolve;

// The whole state of an LP from its pair. A basic entry's dual is zero but for rounding.
State state_of(const Sparse& matrix, const In<double>& c, const In<double>& x, const In<double>& y,
               const In<int8_t>& status, size_t size, bool is_ray) {
  const Compressed A = matrix.view();
  const size_t n = A.lines, m = matrix.width;
  require(n + m == size, "the matrix has the wrong shape");
  State state{copied(x, n), copied(c, n), copied(status, size), is_ray};
  state.v.resize(size);
  state.z.insert(state.z.end(), sized(y, m), y.data() + m);
  for (size_t j = 0; j < n; ++j) {
    if (state.v[j] != 0) A.add_to(state.v.data() + n, j, state.v[j]);
    state.z[j] = state.datum(state.z[j]) - A.dot(j, y.data());
  }
  for (size_t k = 0; k < size && !is_ray; ++k)
    if (state.of(k) == basic) state.z[k] = 0;
  return state;
}

nb::tuple arrays_of(State state) {
  return nb::make_tuple(to_numpy(std::move(state.v)), to_numpy(std::move(state.z)),
                        to_numpy(std::move(state.status)));
}

Bounds bounds_of(const In<double>& lower, const In<double>& upper, size_t size) {
  return {sized(lower, size), sized(upper, size)};
}

Numbers numbers_of(const In<double>& c, const In<double>& lower, const In<double>& upper, size_t n,
                   size_t size, const Limits& limits) {
  require_index(size, "rows and columns together");
  const Bounds bounds = bounds_of(lower, upper, size);
  std::vector<Range> ranges(size);
  for (Index k = 0; k < Index(size); ++k) {
    const auto [low, high] = ranges[k] = bounds[k];
    require(low <= high && low < infinity && high > -infinity, "bounds cross");
  }
  return {copied(c, n), std::move(ranges), limits.clear};
}

// These two hand their arrays over, so that they are held only once.
nb::tuple take_matrix(Presolve& self) {
  const size_t rows = self.kept.size() - self.c.size();
  return nb::make_tuple(to_numpy(std::move(self.A.value)), to_numpy(std::move(self.A.index)),
                        to_numpy(std::move(self.A.start)), rows);
}

nb::tuple take_numbers(Presolve& self) {
  return nb::make_tuple(to_numpy(std::move(self.c)), to_numpy(std::move(self.lower)),
                        to_numpy(std::move(self.upper)), self.offset);
}

}  // namespace

void bind_presolve(nb::module_& module) {
  nb::enum_<Rule>(module, "Rule", nb::is_flag(), nb::is_arithmetic())
      .value("IDLE_ROWS", Rule::idle_rows)
      .value("FORCING_ROWS", Rule::forcing_rows)
      .value("SINGLETON_ROWS", Rule::singleton_rows)
      .value("DOUBLETON_EQUATIONS", Rule::doubleton_equations)
      .value("UNBLOCKED_COLUMNS", Rule::unblocked_columns)
      .value("SLACK_COLUMNS", Rule::slack_columns)
      .value("FREE_COLUMNS", Rule::free_columns)
      .value("PARALLEL_ROWS", Rule::parallel_rows)
      .value("PARALLEL_COLUMNS", Rule::parallel_columns)
      .value("DUAL_BOUNDS", Rule::dual_bounds)
      .value("PRIMAL_BOUNDS", Rule::primal_bounds)
      .value("DOUBLETON_INEQUALITIES", Rule::doubleton_inequalities)
      .value("DOMINATED_ROWS", Rule::dominated_rows);

  nb::class_<Limits>(module, "Limits")
      .def(nb::init<Index, double, double, double, double, double, double, double, Index>());

  nb::class_<Presolve>(module, "Presolve")
      .def("__init__",
           [](Presolve* self, const Sparse& A, In<double> c, In<double> lower, In<double> upper,
              const Limits& limits, const StopFlag& stop) {
             nb::gil_scoped_release released;
             const size_t n = A.lines();
             new (self) Presolve(A.view(), A.width,
                                 numbers_of(c, lower, upper, n, n + A.width, limits), limits, stop);
           })
      .def("again",
           [](const Presolve& self, In<double> c, In<double> lower, In<double> upper,
              const Limits& limits) {
             return without_gil([&] {
               return self.again(
                   numbers_of(c, lower, upper, self.whole_columns(), self.whole_size(), limits));
             });
           })
      .def("take_matrix", &take_matrix)
      .def("take_numbers", &take_numbers)
      .def_prop_ro("bytes", &Presolve::bytes)
      .def_prop_ro("has_conflict", &Presolve::has_conflict)
      .def_prop_ro("keeps_all", &Presolve::keeps_all)
      .def("certificate",
           [](const Presolve& self) {
             return to_numpy(without_gil([&] { return self.certificate(); }));
           })
      .def("postsolve",
           [](const Presolve& self, const Sparse& A, In<double> c, In<double> x, In<double> y,
              In<int8_t> status, In<double> lower, In<double> upper, bool is_ray) {
             return arrays_of(without_gil([&] {
               return self.postsolve(state_of(A, c, x, y, status, self.kept.size(), is_ray),
                                     bounds_of(lower, upper, self.whole_size()));
             }));
           })
      .def("forward", [](const Presolve& self, const Sparse& A, In<double> c, In<double> x,
                         In<double> y, In<int8_t> status, In<double> lower, In<double> upper) {
        return arrays_of(without_gil([&] {
          return self.forward(state_of(A, c, x, y, status, self.whole_size(), false),
                              bounds_of(lower, upper, self.kept.size()));
        }));
      });
}

}  // namespace lpwarm
