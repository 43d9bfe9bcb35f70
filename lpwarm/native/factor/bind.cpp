// Bindings of the sparse Cholesky factor.
#include <nanobind/stl/optional.h>

#include "common/arrays.h"
#include "factor/normal.h"

namespace lpwarm {

void bind_factor(nb::module_& module) {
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
}

}  // namespace lpwarm
