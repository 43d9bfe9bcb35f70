// Bindings of the auxiliary algorithm's loops.
#include <nanobind/stl/pair.h>

#include "auxiliary/corner.h"
#include "auxiliary/edges.h"
#include "auxiliary/relaxation.h"
#include "auxiliary/walk.h"
#include "common/arrays.h"

namespace lpwarm {
namespace {

void make_face(Face* self, Table<double> A, Table<double> Q, In<double> lower, In<double> upper,
               In<double> x, Tolerances tolerance) {
  require(A.shape(1) == x.size() && Q.shape(1) == x.size(), "the parts of a face do not fit");
  const Index n = Index(x.size());
  const size_t size = n + A.shape(0);
  new (self) Face{n,
                  A.data(),
                  copied(lower, size),
                  copied(upper, size),
                  {},
                  {},
                  {{Q.data(), Q.data() + Q.size()}, n},
                  tolerance};
  self->extend(x.data(), self->value);
}

void make_edges(Edges* self, Table<double> T, In<Index> loose, In<Index> held, In<double> value,
                In<double> lower, In<double> upper, In<double> duals, double feasibility,
                double slowest, double overstep) {
  const size_t size = value.size();
  const auto gathered = [&](const In<Index>& entries, size_t count) {
    EdgeEntries some{copied(entries, count), {}, {}, {}};
    for (const Index k : some.entry) {
      require(k >= 0 && size_t(k) < size, "an entry is out of range");
      some.value.push_back(value.data()[k]);
      some.lower.push_back(sized(lower, size)[k]);
      some.upper.push_back(sized(upper, size)[k]);
    }
    return some;
  };
  new (self)
      Edges({T.data(), T.data() + T.size()}, gathered(loose, T.shape(0)),
            gathered(held, T.shape(1)), copied(duals, T.shape(1)), feasibility, slowest, overstep);
}

void bind_edges(nb::module_& module) {
  nb::enum_<EdgeEnding>(module, "EdgeEnding")
      .value("OPTIMUM", EdgeEnding::optimum)
      .value("RAY", EdgeEnding::ray)
      .value("CONFLICT", EdgeEnding::conflict)
      .value("PAUSED", EdgeEnding::paused);

  nb::class_<Edges>(module, "Edges")
      .def("__init__", &make_edges)
      .def_ro("steps", &Edges::steps)
      .def("run", &Edges::run, nb::call_guard<nb::gil_scoped_release>())
      .def("ray", [](const Edges& self) { return to_numpy(self.ray); })
      .def("basis", [](const Edges& self) {
        return nb::make_tuple(to_numpy(self.loose.entry), to_numpy(self.held.entry),
                              to_numpy(self.sides()));
      });
}

}  // namespace

void bind_auxiliary(nb::module_& module) {
  bind_edges(module);

  nb::class_<Tolerances>(module, "Tolerances")
      .def(nb::init<double, double, double, double, double, double, double>());

  nb::enum_<Ending>(module, "Ending")
      .value("VERTEX", Ending::vertex)
      .value("RAY", Ending::ray)
      .value("GOAL", Ending::goal)
      .value("PAUSED", Ending::paused);

  nb::class_<Corner>(module, "Corner")
      .def_ro("ending", &Corner::ending)
      .def("held", [](const Corner& self) { return to_numpy(self.held); })
      .def("sides", [](const Corner& self) { return to_numpy(self.sides); })
      .def("direction", [](const Corner& self) { return to_numpy(self.direction); });

  nb::class_<Face>(module, "Face")
      .def("__init__", &make_face, nb::arg().noconvert(), nb::arg(), nb::arg(), nb::arg(),
           nb::arg(), nb::arg(), nb::keep_alive<1, 2>())
      .def("point",
           [](const Face& self) {
             return to_numpy(Vector(self.value.begin(), self.value.begin() + self.n));
           })
      .def("walk",
           [](Face& self, In<double> c, int most_steps, const StopFlag& stop) {
             nb::gil_scoped_release released;
             return walk(self, copied(c, self.n), most_steps, stop);
           })
      .def("corner",
           [](Face& self, In<double> c, int most_steps, Index goal, const StopFlag& stop) {
             nb::gil_scoped_release released;
             return corner(self, copied(c, self.n), most_steps, goal, stop);
           });

  module.def("ratio_test", [](In<double> value, In<double> rate, In<double> lower, In<double> upper,
                              double slowest, double overstep) {
    const size_t size = value.size();
    const Block block = ratio_test(Index(size), value.data(), sized(rate, size), sized(lower, size),
                                   sized(upper, size), slowest, overstep);
    return std::pair(block.constraint, block.step);
  });

  module.def("relax", [](const Sparse& rows, In<double> lower, In<double> upper, In<double> near,
                         In<double> x0, int sweeps, const StopFlag& stop) {
    const Index m = rows.lines(), n = rows.width;
    Vector x = copied(x0, n);
    {
      nb::gil_scoped_release released;
      relax(rows.view(), n, sized(lower, n + m), sized(upper, n + m), sized(near, m), sweeps, stop,
            x.data());
    }
    return to_numpy(std::move(x));
  });
}

}  // namespace lpwarm
