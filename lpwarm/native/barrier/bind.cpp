// Bindings of the barrier method's step.
#include "barrier/newton.h"
#include "common/arrays.h"
#include "factor/held.h"

namespace lpwarm {
namespace {

struct HeldNewton : Newton {
  Index n, m;
  In<double> c;

  HeldNewton(const Analysis& analysis, const In<double>& costs, const In<double>& lower,
             const In<double>& upper, Safeguards safeguards, int threads, const StopFlag& stop)
      : Newton(analysis, sized(costs, analysis.A.lines),
               sized(lower, size_t(analysis.A.lines) + analysis.rows), sized(upper, lower.size()),
               safeguards, threads, stop),
        n(analysis.A.lines),
        m(analysis.rows),
        c(costs) {}
};

// The values, duals and weights of [x; Ax], snapped to each bound whose gap shrank faster than its
// dual in the last step. That is free of units, but says little after a short step, so the sizes of
// the two count as well.
nb::tuple snapped(const HeldNewton& newton) {
  const Iterate& now = newton.now;
  const Entries& entries = newton.equations.entries;
  Vector values(newton.n + newton.m), duals(values.size()), weights(values.size());
  for (const auto& [k, value] : entries.fixed) {
    double dual = k < newton.n ? newton.c(k) : 0;
    entries.for_column(k, [&](Index node, double entry) { dual -= entry * now.y[node]; });
    values[k] = value;
    duals[k] = dual;
  }
  for (const Block& block : entries.blocks) {
    for (Index k = block.first; k < block.end; ++k) {
      double value = now.v[k], dual = 0;
      for_sides(block, [&](auto side) {
        const double z = now.z[side][k], trend = newton.trend[side][k], square = trend * trend;
        if (square * square * z > now.g[side][k] && z > std::abs(dual)) {
          value = entries.bound[side][k];
          dual = side.sign * z;
        }
      });
      values[entries.origin[k]] = entries.sign(k) * value;
      duals[entries.origin[k]] = entries.sign(k) * dual + 0.0;  // Never −0.
      weights[entries.origin[k]] = newton.equations.theta[k];
    }
  }
  return nb::make_tuple(to_numpy(std::move(values)), to_numpy(std::move(duals)),
                        to_numpy(std::move(weights)));
}

}  // namespace

void bind_barrier(nb::module_& module) {
  const auto released = nb::call_guard<nb::gil_scoped_release>();

  nb::class_<Safeguards>(module, "Safeguards")
      .def(nb::init<Pivoting, double, double, double, double>());

  nb::class_<Standing>(module, "Standing")
      .def_ro("primal_error", &Standing::primal_error)
      .def_ro("dual_error", &Standing::dual_error)
      .def_ro("gap", &Standing::gap)
      .def_ro("objective", &Standing::objective)
      .def_ro("objective_size", &Standing::objective_size)
      .def_ro("dual_objective", &Standing::dual_objective)
      .def_ro("primal_stake", &Standing::primal_stake)
      .def_ro("dual_stake", &Standing::dual_stake);

  nb::class_<HeldNewton>(module, "Newton")
      .def(nb::init<const HeldAnalysis&, const In<double>&, const In<double>&, const In<double>&,
                    Safeguards, int, const StopFlag&>(),
           released, nb::keep_alive<1, 2>(), nb::keep_alive<1, 8>())
      .def_prop_ro("solves", &Newton::solves)
      .def(
          "approach",
          [](HeldNewton& self, const In<double>& values, const In<double>& duals, double share) {
            const size_t size = self.n + self.m;
            approach(self.now, self.equations, sized(values, size), sized(duals, size), self.n,
                     self.m, share);
          },
          released)
      .def("step", &Newton::step, released)
      .def("snapped", &snapped);
}

}  // namespace lpwarm
