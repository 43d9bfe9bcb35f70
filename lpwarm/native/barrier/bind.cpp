// Bindings of the barrier method's step.
#include "barrier/newton.h"
#include "common/arrays.h"

namespace lpwarm {
namespace {

// The values and duals of [x; Ax], snapped to each bound whose gap shrank faster than its dual did.
nb::tuple snapped(const Newton& newton) {
  const Point& now = newton.now;
  Vector values = now.v, duals = newton.reduced_costs;
  for (const Bound& bound : newton.bounds) duals[bound.entry] = 0;
  for (size_t b = 0; b < newton.bounds.size(); ++b) {
    if (now.z[b] / newton.last_z[b] <= now.g[b] / newton.last_g[b]) continue;
    const auto [k, sign, bound] = newton.bounds[b];
    if (now.z[b] > std::abs(duals[k])) values[k] = bound, duals[k] = sign * now.z[b];
  }
  return nb::make_tuple(to_numpy(std::move(values)), to_numpy(std::move(duals)));
}

}  // namespace

void bind_barrier(nb::module_& module) {
  const auto released = nb::call_guard<nb::gil_scoped_release>();

  nb::class_<Safeguards>(module, "Safeguards").def(nb::init<Pivoting, double, double, double>());

  nb::class_<Newton>(module, "Newton")
      .def(
          "__init__",
          [](Newton* self, const Sparse& A, Normal& normal, In<double> c, In<double> lower,
             In<double> upper, Safeguards safeguards, const StopFlag& stop) {
            nb::gil_scoped_release released;
            const int m = normal.num_rows(), n = normal.num_columns();
            require(A.width == m && A.view().lines == n, "the factor is not that of this matrix");
            new (self) Newton(A.view(), normal, copied(c, n), copied(lower, n + m),
                              copied(upper, n + m), safeguards, stop);
          },
          nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>(), nb::keep_alive<1, 8>())
      .def("step", &Newton::step, released)
      .def("snapped", &snapped)
      .def_ro("primal_error", &Newton::primal_error)
      .def_ro("dual_error", &Newton::dual_error)
      .def_ro("gap", &Newton::gap)
      .def_ro("objective", &Newton::objective);
}

}  // namespace lpwarm
