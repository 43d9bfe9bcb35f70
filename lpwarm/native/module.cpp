// The bindings. Each one checks its arrays, releases the GIL and calls one loop.
#include <nanobind/stl/vector.h>

#include "arrays.h"
#include "blas.h"
#include "lines.h"
#include "residuals.h"
#include "scaling.h"

namespace lpwarm {
void bind_auxiliary(nb::module_& module);
void bind_barrier(nb::module_& module);
void bind_pdhg(nb::module_& module);
}  // namespace lpwarm

using namespace lpwarm;

template <class Function>
static void find_in_scipy(Function*& function, const char* name) {
  const nb::object table = nb::module_::import_("scipy.linalg.cython_blas").attr("__pyx_capi__");
  function = reinterpret_cast<Function*>(nb::cast<nb::capsule>(table[name]).data());
}

NB_MODULE(_kernels, module) {
  find_in_scipy(blas::dgemv, "dgemv");
  find_in_scipy(blas::dgemm, "dgemm");
  find_in_scipy(blas::dtrsm, "dtrsm");

  nb::class_<StopFlag>(module, "StopFlag")
      .def(nb::init<>())
      .def("set", &StopFlag::set)
      .def("is_set", &StopFlag::is_set);

  nb::class_<Sparse>(module, "Sparse").def(nb::init<In<int32_t>, In<int32_t>, In<double>, int>());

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

  module.def("equilibrate", [](const Sparse& A, int ruiz_passes, bool pock_chambolle) {
    Scaling scaling;
    {
      nb::gil_scoped_release released;
      scaling = equilibrate(A.view(), A.width, ruiz_passes, pock_chambolle);
    }
    return nb::make_tuple(to_numpy(std::move(scaling.rows)), to_numpy(std::move(scaling.columns)),
                          to_numpy(std::move(scaling.value)));
  });

  // From the lists that highspy hands over, several times as fast as NumPy.
  module.def("floats", &to_numpy<double>);
  module.def("integers", &to_numpy<int32_t>);

  module.def("doubtful_lines", [](nb::bytes text, nb::bytes heads) {
    return to_numpy(doubtful_lines({text.c_str(), text.size()}, {heads.c_str(), heads.size()}));
  });

  bind_auxiliary(module);
  bind_barrier(module);
  bind_pdhg(module);
}
