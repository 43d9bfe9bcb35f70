// Bindings of the scalings.
#include "common/arrays.h"
#include "scaling/scaling.h"

namespace lpwarm {

void bind_scaling(nb::module_& module) {
  module.def("equilibrate", [](const Sparse& A, int ruiz_passes, bool pock_chambolle) {
    Scaling scaling;
    {
      nb::gil_scoped_release released;
      scaling = equilibrate(A.view(), A.width, ruiz_passes, pock_chambolle);
    }
    return nb::make_tuple(to_numpy(std::move(scaling.rows)), to_numpy(std::move(scaling.columns)),
                          to_numpy(std::move(scaling.value)));
  });
}

}  // namespace lpwarm
