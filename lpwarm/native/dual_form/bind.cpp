// Bindings of the dual form.
#include "common/arrays.h"
#include "dual_form/dual_form.h"

namespace lpwarm {
namespace {

using namespace dual_form;

// Holds alive the arrays that the form has a view of.
struct HeldForm {
  Sparse A;
  In<double> c, lower, upper;
  DualForm form;
  Shape shape;

  HeldForm(const Sparse& A_, In<double> c_, In<double> lower_, In<double> upper_)
      : A(A_),
        c(c_),
        lower(lower_),
        upper(upper_),
        form(A.view(), A.width, sized(c, A.lines()), sized(lower, size()), sized(upper, size())),
        shape(form.shape()) {}

  size_t size() const { return size_t(A.lines()) + A.width; }

  void require_indices() const {
    if (std::max(shape.rows + shape.columns, shape.nonzeros) > std::numeric_limits<Index>::max())
      throw Breakdown("the dual is too large for 32-bit indices");
  }
};

}  // namespace

void bind_dual_form(nb::module_& module) {
  nb::class_<HeldForm>(module, "DualForm")
      .def(nb::init<const Sparse&, In<double>, In<double>, In<double>>())
      .def_prop_ro("has_crossed", [](const HeldForm& self) { return self.form.has_crossed(); })
      .def_prop_ro("shape",
                   [](const HeldForm& self) {
                     return nb::make_tuple(self.shape.rows, self.shape.columns, self.shape.nonzeros,
                                           self.shape.boxed);
                   })
      .def("lp",
           [](const HeldForm& self) {
             self.require_indices();
             Lp lp = without_gil([&] { return self.form.lp(); });
             return nb::make_tuple(to_numpy(std::move(lp.A.value)), to_numpy(std::move(lp.A.index)),
                                   to_numpy(std::move(lp.A.start)), to_numpy(std::move(lp.c)),
                                   to_numpy(std::move(lp.lower)), to_numpy(std::move(lp.upper)),
                                   lp.offset);
           })
      .def("row_duals",
           [](const HeldForm& self, In<double> values) {
             return to_numpy(self.form.row_duals(sized(values, self.shape.columns)));
           })
      .def("back",
           [](const HeldForm& self, In<double> values, In<double> duals, In<int8_t> status) {
             const size_t m = self.shape.rows, n = self.shape.columns;
             Vertex vertex = without_gil([&] {
               return self.form.back(sized(values, n), sized(duals, m), sized(status, n + m));
             });
             return nb::make_tuple(to_numpy(std::move(vertex.x)), to_numpy(std::move(vertex.y)),
                                   to_numpy(std::move(vertex.status)));
           });
}

}  // namespace lpwarm
