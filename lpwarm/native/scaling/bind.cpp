// Bindings of the scalings.
#include "common/arrays.h"
#include "scaling/geometric.h"
#include "scaling/units.h"

namespace lpwarm {
namespace {

Vector stacked(const In<double>& columns, size_t n, const In<double>& rows, size_t m) {
  Vector both(n + m);
  std::copy_n(sized(rows, m), m, std::copy_n(sized(columns, n), n, both.begin()));
  return both;
}

nb::tuple in_units(In<double> c, In<double> col_lower, In<double> col_upper, In<double> row_lower,
                   In<double> row_upper, In<double> rows, In<double> columns, bool unit_norm,
                   bool exact) {
  const size_t n = columns.size(), m = rows.size();
  Units units{copied(c, n), stacked(col_lower, n, row_lower, m),
              stacked(col_upper, n, row_upper, m)};
  units.scale(rows.data(), columns.data(), unit_norm, exact);
  return nb::make_tuple(to_numpy(std::move(units.c)), to_numpy(std::move(units.lower)),
                        to_numpy(std::move(units.upper)), units.bound, units.cost);
}

nb::tuple parts_of(Scaling scaling) {
  return nb::make_tuple(to_numpy(std::move(scaling.rows)), to_numpy(std::move(scaling.columns)),
                        to_numpy(std::move(scaling.value)));
}

}  // namespace

void bind_scaling(nb::module_& module) {
  module.def("equilibrate", [](const Sparse& A, int ruiz_passes, bool pock_chambolle) {
    return parts_of(
        without_gil([&] { return equilibrate(A.view(), A.width, ruiz_passes, pock_chambolle); }));
  });
  module.def("geometric_scaling", [](const Sparse& A, int passes) {
    return parts_of(without_gil([&] { return geometric_scaling(A.view(), A.width, passes); }));
  });
  module.def("in_units", &in_units);
}

}  // namespace lpwarm
