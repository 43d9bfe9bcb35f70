// Bindings of the barrier method's factor and step.
#include <nanobind/stl/optional.h>

#include "arrays.h"
#include "newton.h"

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

  nb::class_<Pivoting>(module, "Pivoting").def(nb::init<double, double>());

  nb::class_<Normal>(module, "Normal")
      .def_prop_ro("entries", [](const Normal& self) { return self.factor.entries(); })
      .def_prop_ro("products", [](const Normal& self) { return self.factor.products; })
      .def_prop_ro("scattered", [](const Normal& self) { return self.factor.scattered; })
      .def(
          "factorise",  // AAᵀ + δI
          [](Normal& self, double delta, Pivoting pivoting, const StopFlag& stop) {
            Vector theta(self.num_columns(), 1.0);
            theta.resize(theta.size() + self.num_rows(), 0.0);
            self.factorise(theta, delta, pivoting, stop);
          },
          released)
      .def("solve", [](Normal& self, In<double> rhs) {
        require(self.factor.is_factorised(), "there is no factor to solve with");
        Vector y = copied(rhs, self.num_rows());
        self.solve(y);
        return to_numpy(std::move(y));
      });

  module.def(
      "analyse",
      [](const Sparse& A, In<int32_t> columns, double most_entries, double most_products,
         const StopFlag& stop) {
        const List apart(columns.data(), columns.data() + columns.size());
        for (size_t t = 0; t < apart.size(); ++t)
          require(apart[t] > (t ? apart[t - 1] : -1) && apart[t] < A.view().lines,
                  "the columns apart must be in range, and ascend");
        return analyse(A.view(), A.width, apart, most_entries, most_products, stop);
      },
      released);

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
