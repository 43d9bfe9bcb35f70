// Bindings of the crossover.
#include <nanobind/stl/vector.h>

#include "common/arrays.h"
#include "crossover/crossover.h"

namespace lpwarm {
namespace {

List entries_of(const Crossover& crossover, const In<int32_t>& given) {
  List entries = copied(given, given.size());
  for (const int k : entries) require(size_t(k) < crossover.v.size(), "an entry is out of range");
  return entries;
}

}  // namespace

void bind_crossover(nb::module_& module) {
  const auto released = nb::call_guard<nb::gil_scoped_release>();

  nb::class_<Stability>(module, "Stability").def(nb::init<double, double, double, double>());
  nb::class_<Margins>(module, "Margins").def(nb::init<double, double, double, double>());

  nb::class_<Crossover>(module, "Crossover")
      .def(
          "__init__",
          [](Crossover* self, const Sparse& A, In<double> c, In<double> lower, In<double> upper,
             In<double> v, In<double> z, const std::vector<In<int32_t>>& candidates,
             Stability stability, Margins margins, const StopFlag& stop) {
            const size_t size = size_t(A.lines()) + A.width;
            std::vector<List> batches;
            for (const In<int32_t>& batch : candidates) {
              batches.push_back(copied(batch, batch.size()));
              for (const int k : batches.back())
                require(size_t(k) < size, "an entry is out of range");
            }
            nb::gil_scoped_release released;
            new (self) Crossover(A.view(), A.width, copied(c, A.lines()), copied(lower, size),
                                 copied(upper, size), copied(v, size), copied(z, size), stability,
                                 margins, stop);
            self->basis.choose(batches);
          },
          nb::keep_alive<1, 11>())
      .def(
          "push_duals",
          [](Crossover& self, const In<int32_t>& order) {
            self.push_duals(entries_of(self, order));
          },
          released)
      .def(
          "push_values",
          [](Crossover& self, const In<int32_t>& order) {
            self.push_values(entries_of(self, order));
          },
          released)
      .def("set_margin", &Crossover::set_margin)
      .def("settle", &Crossover::settle, released)
      .def("values", [](const Crossover& self) { return to_numpy(self.v); })
      .def("duals", [](const Crossover& self) { return to_numpy(self.z); })
      .def("basic",
           [](const Crossover& self) {
             List basic;
             for (int k = 0; k < int(self.v.size()); ++k)
               if (self.basis.is_basic(k)) basic.push_back(k);
             return to_numpy(std::move(basic));
           })
      .def_ro("steps", &Crossover::steps)
      .def_ro("outside", &Crossover::outside)
      .def_ro("wrong_signed", &Crossover::wrong_signed)
      .def_ro("met_ray", &Crossover::met_ray);
}

}  // namespace lpwarm
