// Bindings of folding by symmetry.
#include "common/arrays.h"
#include "folding/quotient.h"
#include "folding/refinement.h"

namespace lpwarm {
namespace {

using namespace folding;

// The entries read and the lines sorted. Then None, or the classes of the rows and the columns,
// their first members, and the folded matrix.
nb::tuple fold(const Sparse& A, In<double> c, In<double> lower, In<double> upper, double of_all,
               double of_each, double reads, const StopFlag& stop) {
  const size_t n = A.lines(), size = n + A.width;
  const double *costs = sized(c, n), *lows = sized(lower, size), *highs = sized(upper, size);
  Refinement found(A.view(), A.width, {of_all, of_each, reads});
  nb::object parts = nb::none();
  if (without_gil([&] { return found.run(costs, lows, highs, stop); })) {
    List rows = found.rows.renumber(), columns = found.columns.renumber();
    Owned B = without_gil([&] { return quotient(A.view(), columns, found.columns, found.rows); });
    parts = nb::make_tuple(to_numpy(std::move(found.rows.class_of)),
                           to_numpy(std::move(found.columns.class_of)), to_numpy(std::move(rows)),
                           to_numpy(std::move(columns)), to_numpy(std::move(B.value)),
                           to_numpy(std::move(B.index)), to_numpy(std::move(B.start)));
  }
  return nb::make_tuple(found.entries_read, found.lines_sorted, parts);
}

}  // namespace

void bind_folding(nb::module_& module) { module.def("fold", &fold); }

}  // namespace lpwarm
