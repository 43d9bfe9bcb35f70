// Bindings of the presolve.
#include "common/arrays.h"
#include "presolve/presolve.h"

namespace lpwarm {
namespace {

using namespace presolve;

State state_of(size_t size, const In<double>& v, const In<double>& z, const In<int8_t>& status,
               bool is_ray) {
  return {copied(v, size), copied(z, size), copied(status, size), is_ray};
}

nb::tuple arrays_of(State state) {
  return nb::make_tuple(to_numpy(std::move(state.v)), to_numpy(std::move(state.z)),
                        to_numpy(std::move(state.status)));
}

// Hands the arrays over, so that they are held only once.
nb::tuple take_lp(Presolve& self) {
  Vector lower, upper;
  for (const Range range : self.ranges) lower.push_back(range.lower), upper.push_back(range.upper);
  return nb::make_tuple(to_numpy(std::move(self.A.value)), to_numpy(std::move(self.A.index)),
                        to_numpy(std::move(self.A.start)), to_numpy(std::move(self.c)),
                        to_numpy(std::move(lower)), to_numpy(std::move(upper)), self.offset);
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
      .value("DUAL_BOUNDS", Rule::dual_bounds);

  nb::class_<Limits>(module, "Limits")
      .def(nb::init<int, double, double, double, double, double, double, int>());

  nb::class_<Presolve>(module, "Presolve")
      .def("__init__",
           [](Presolve* self, const Sparse& A, In<double> c, In<double> lower, In<double> upper,
              const Limits& limits, const StopFlag& stop) {
             const size_t size = size_t(A.lines()) + A.width;
             const double *low = sized(lower, size), *high = sized(upper, size);
             std::vector<Range> ranges(size);
             for (size_t k = 0; k < size; ++k) {
               require(low[k] <= high[k] && low[k] < infinity && high[k] > -infinity,
                       "bounds cross");
               ranges[k] = {low[k], high[k]};
             }
             nb::gil_scoped_release released;
             new (self)
                 Presolve(A.view(), A.width, copied(c, A.lines()), std::move(ranges), limits, stop);
           })
      .def("take_lp", &take_lp)
      .def_prop_ro("has_conflict", &Presolve::has_conflict)
      .def("certificate",
           [](const Presolve& self) {
             return to_numpy(without_gil([&] { return self.certificate(); }));
           })
      .def("back",
           [](const Presolve& self, In<double> v, In<double> z, In<int8_t> status, bool is_ray) {
             const State left = state_of(self.kept.size(), v, z, status, is_ray);
             return arrays_of(without_gil([&] { return self.back(left); }));
           })
      .def("forward", [](const Presolve& self, In<double> v, In<double> z, In<int8_t> status) {
        State whole = state_of(self.whole_size(), v, z, status, false);
        return arrays_of(without_gil([&] { return self.forward(std::move(whole)); }));
      });
}

}  // namespace lpwarm
