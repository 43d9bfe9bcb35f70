// Bindings of the check.
#include "check/residuals.h"
#include "common/arrays.h"

namespace lpwarm {

void bind_check(nb::module_& module) {
  module.def("residuals", [](const Sparse& A, In<double> c, In<double> lower, In<double> upper,
                             In<double> x, In<double> y, double rounding, double at_bound) {
    const int m = A.width, n = A.lines();
    Vector v(n + m), z(n + m);
    Violations worst;
    {
      nb::gil_scoped_release released;
      worst = residuals(A.view(), m, sized(c, n), sized(lower, n + m), sized(upper, n + m),
                        sized(x, n), sized(y, m), rounding, at_bound, v.data(), z.data());
    }
    return nb::make_tuple(to_numpy(std::move(v)), to_numpy(std::move(z)), worst.primal, worst.dual);
  });
}

}  // namespace lpwarm
