// Bindings of the barrier method's factor and step. Rows are in the LP's order on Python's side.
#include <nanobind/stl/optional.h>

#include "arrays.h"
#include "newton.h"

namespace lpwarm {
namespace {

// A vector whose last entries belong to the rows, with those put into the order of elimination.
Vector ordered(const Normal& normal, const In<double>& array, size_t columns) {
  Vector result = copied(array, columns + normal.order.size());
  for (size_t k = 0; k < normal.order.size(); ++k)
    result[columns + k] = array.data()[columns + normal.order[k]];
  return result;
}

// The inverse of `ordered`.
Out<double> unordered(const List& order, const Vector& values) {
  Vector result = values;
  const size_t columns = values.size() - order.size();
  for (size_t k = 0; k < order.size(); ++k) result[columns + order[k]] = values[columns + k];
  return to_numpy(std::move(result));
}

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
  return nb::make_tuple(unordered(newton.order(), values), unordered(newton.order(), duals));
}

}  // namespace

void bind_barrier(nb::module_& module) {
  const auto released = nb::call_guard<nb::gil_scoped_release>();

  nb::class_<Normal>(module, "Normal")
      .def_prop_ro("entries", [](const Normal& self) { return self.factor.entries(); })
      .def_prop_ro("products", [](const Normal& self) { return self.factor.products; })
      .def_prop_ro("scattered", [](const Normal& self) { return self.factor.scattered; })
      .def(
          "factorise",  // AAᵀ + δI
          [](Normal& self, double delta, double lost_pivot, const StopFlag& stop) {
            const Compressed A = self.columns.view();
            self.factor.factorise(self.rows.view(), A, Vector(A.lines, 1.0).data(),
                                  Vector(self.order.size(), delta).data(), lost_pivot, stop);
          },
          released)
      .def("solve", [](Normal& self, In<double> rhs) {
        require(self.factor.is_factorised(), "there is no factor to solve with");
        Vector y = copied(rhs, self.order.size());
        self.solve(y.data());
        return to_numpy(std::move(y));
      });

  module.def(
      "analyse",
      [](const Sparse& A, double most_entries, double most_products, const StopFlag& stop) {
        return analyse(A.view(), A.width, most_entries, most_products, stop);
      },
      released);

  nb::class_<Safeguards>(module, "Safeguards").def(nb::init<double, double, double>());

  nb::class_<Newton>(module, "Newton")
      .def(
          "__init__",
          [](Newton* self, Normal& normal, In<double> c, In<double> lower, In<double> upper,
             Safeguards safeguards, const StopFlag& stop) {
            nb::gil_scoped_release released;
            const size_t n = normal.columns.view().lines;
            new (self) Newton(normal, copied(c, n), ordered(normal, lower, n),
                              ordered(normal, upper, n), safeguards, stop);
          },
          nb::keep_alive<1, 2>(), nb::keep_alive<1, 7>())
      .def("step", &Newton::step, released)
      .def("snapped", &snapped)
      .def_ro("primal_error", &Newton::primal_error)
      .def_ro("dual_error", &Newton::dual_error)
      .def_ro("gap", &Newton::gap)
      .def_ro("objective", &Newton::objective);
}

}  // namespace lpwarm
