// Bindings of the crossover and of simplex.
#include <nanobind/stl/optional.h>
#include <nanobind/stl/vector.h>

#include "common/arrays.h"
#include "simplex/crossover.h"
#include "simplex/ranging.h"
#include "simplex/simplex.h"

namespace lpwarm {
namespace {

List entries_of(const In<Index>& given, size_t size) {
  List entries = copied(given, given.size());
  for (const Index k : entries) require(size_t(k) < size, "an entry is out of range");
  return entries;
}

// A row costs nothing.
Vector costs_of(const In<double>& c, size_t n, size_t size) {
  Vector costs = copied(c, n);
  costs.resize(size);
  return costs;
}

Out<int8_t> statuses(const Tableau& tab) {
  std::vector<int8_t> codes(tab.size());
  for (Index k = 0; k < tab.size(); ++k) codes[k] = tab.status(k);
  return to_numpy(std::move(codes));
}

}  // namespace

void bind_simplex(nb::module_& module) {
  const auto released = nb::call_guard<nb::gil_scoped_release>();

  nb::class_<Stability>(module, "Stability").def(nb::init<double, double, double, double>());
  nb::class_<Margins>(module, "Margins").def(nb::init<double, double, double, double>());

  nb::class_<Roughness>(module, "Roughness").def(nb::init<double, double, double>());

  nb::class_<Tableau>(module, "Tableau")
      .def(
          "__init__",
          [](Tableau* self, const Sparse& A, In<double> c, In<double> lower, In<double> upper,
             In<double> v, In<double> z, const std::vector<In<Index>>& candidates,
             Stability stability, Margins margins, const StopFlag& stop) {
            const size_t size = size_t(A.lines()) + A.width;
            std::vector<List> batches;
            for (const In<Index>& batch : candidates) batches.push_back(entries_of(batch, size));
            nb::gil_scoped_release released;
            new (self) Tableau{costs_of(c, A.lines(), size),
                               copied(lower, size),
                               copied(upper, size),
                               copied(v, size),
                               copied(z, size),
                               WorkingBasis(A.view(), A.width, stability, stop),
                               margins};
            self->basis.choose(batches);
          },
          nb::keep_alive<1, 11>())
      .def(
          "restated",
          [](const Tableau& self, In<double> c, In<double> lower, In<double> upper, Margins margins,
             const StopFlag& stop) {
            return without_gil([&] {
              const size_t size = self.size();
              Tableau copy = self;
              copy.restate(costs_of(c, self.basis.n, size), copied(lower, size),
                           copied(upper, size));
              copy.margins = margins;
              copy.basis.stop = &stop;
              copy.steps = 0;
              return copy;
            });
          },
          nb::keep_alive<0, 6>())
      .def(
          "push_duals",
          [](Tableau& self, const In<Index>& order) {
            push_duals(self, entries_of(order, self.size()));
          },
          released)
      .def(
          "push_values",
          [](Tableau& self, const In<Index>& order) {
            push_values(self, entries_of(order, self.size()));
          },
          released)
      .def("ranges",
           [](Tableau& self, double slowest) {
             const Ranges found = without_gil([&] { return ranges_of(self, slowest); });
             return nb::make_tuple(to_numpy(found.costs.down), to_numpy(found.costs.up),
                                   to_numpy(found.values.down), to_numpy(found.values.up));
           })
      .def(
          "heed", [](Tableau& self, const StopFlag& stop) { self.basis.stop = &stop; },
          nb::keep_alive<1, 2>())
      .def("solve_afresh", &Tableau::solve_afresh)
      .def("set_margin", [](Tableau& self, double margin) { self.margins.settled = margin; })
      .def("values", [](const Tableau& self) { return to_numpy(self.v); })
      .def("duals", [](const Tableau& self) { return to_numpy(self.z); })
      .def("statuses", &statuses)
      .def_prop_ro("factor_entries", [](const Tableau& self) { return self.basis.entries(); })
      .def_prop_ro("work", [](const Tableau& self) { return Tableau::price * self.basis.work(); })
      .def_ro("steps", &Tableau::steps)
      .def_ro("met_ray", &Tableau::met_ray);

  nb::class_<Simplex>(module, "Simplex")
      .def(nb::init<Tableau&, std::optional<Roughness>>(), nb::arg(), nb::arg().none() = nb::none(),
           nb::keep_alive<1, 2>(), released)
      .def("run", &Simplex::run, released)
      .def_prop_ro("is_optimal", &Simplex::is_optimal)
      .def_prop_ro("infeasibilities", &Simplex::infeasibilities)
      .def_prop_ro("work", &Simplex::work)
      .def("ray",
           [](const Simplex& self, size_t rows) {
             Vector y(rows);
             for (const auto [i, value] : self.ray) y.at(i) = value;
             return to_numpy(std::move(y));
           })
      .def_prop_ro("has_ray", [](const Simplex& self) { return !self.ray.empty(); })
      .def_prop_ro("is_in_phase_one", &Simplex::is_in_phase_one)
      .def_ro("is_stuck", &Simplex::is_stuck)
      .def_ro("outside", &Simplex::outside)
      .def_ro("wrong_signed", &Simplex::wrong_signed);
}

}  // namespace lpwarm
