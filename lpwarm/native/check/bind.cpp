// Bindings of the check, and of the precise sums that a repair needs.
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include "check/farkas.h"
#include "check/input.h"
#include "check/optimum.h"
#include "check/refined.h"
#include "check/terms.h"
#include "check/ties.h"
#include "common/arrays.h"

namespace lpwarm {

static void bind_input(nb::module_& module) {
  module.def("is_sorted", [](const Sparse& M) { return is_sorted(M.view()); });

  module.def("transposed", [](const Sparse& M) {
    Owned T = without_gil([&] { return transposed(M.view(), M.width); });
    return nb::make_tuple(to_numpy(std::move(T.value)), to_numpy(std::move(T.index)),
                          to_numpy(std::move(T.start)));
  });

  module.def("are_usable", [](In<double> entries, In<double> c, In<double> bounds,
                              double largest_entry, double largest) {
    return are_under(entries.data(), entries.size(), largest_entry, false, false) &&
           are_under(c.data(), c.size(), largest, true, false) &&
           are_under(bounds.data(), bounds.size(), largest, true, true);
  });

  module.def("any_cross", [](In<double> lower, In<double> upper) {
    return any_cross({lower.data(), sized(upper, lower.size())}, lower.size());
  });
}

static void bind_repair(nb::module_& module) {
  module.def(
      "refined_factor",
      [](const Sparse& columns, const Sparse& rows, In<bool> basic, double threshold,
         const StopFlag& stop) {
        require(columns.lines() == rows.width && rows.lines() == columns.width,
                "the two matrices differ in shape");
        const bool* marks = sized(basic, size_t(columns.lines()) + rows.lines());
        return without_gil(
            [&] { return RefinedFactor::of(columns.view(), rows.view(), marks, threshold, stop); });
      },
      nb::keep_alive<0, 1>(), nb::keep_alive<0, 2>());

  nb::class_<RefinedFactor>(module, "RefinedFactor")
      .def("solved", [](RefinedFactor& self, bool is_dual, In<double> start, In<double> first,
                        In<double> draws) {
        const CoreSystem& system = self.system(is_dual);
        const double* given = draws.size() ? sized(draws, 2 * system.unknowns.size()) : nullptr;
        RefinedVector found = without_gil([&] {
          return self.solved(is_dual, sized(start, system.width), sized(first, system.lines.lines),
                             given);
        });
        return nb::make_tuple(to_numpy(std::move(found.value)), to_numpy(std::move(found.rest)),
                              to_numpy(std::move(found.spread)), to_numpy(std::move(found.slip)));
      });

  module.def("faint_sums", [](const Sparse& M, In<double> v, In<double> first, double noise,
                              double faint) {
    return to_numpy(without_gil([&] {
      return faint_sums(M.view(), sized(v, M.width), sized(first, M.lines()), noise, faint);
    }));
  });

  module.def("rounded_sums", [](const Sparse& M, In<double> v, In<double> first, In<bool> is_given,
                                int spare_bits) {
    const bool* marks = sized(is_given, size_t(M.width) + M.lines());
    return to_numpy(without_gil([&] {
      return rounded_sums(M.view(), M.width, sized(v, M.width), sized(first, M.lines()), marks,
                          spare_bits);
    }));
  });
}

// An LP from Python, with a basis unless `statuses` is empty.
struct GivenLp {
  Sparse A;
  In<double> c, col_lower, col_upper, row_lower, row_upper;
  In<int8_t> statuses;

  Index m() const { return A.width; }
  Index n() const { return A.lines(); }
  const double* costs() const { return sized(c, n()); }
  Bounds columns() const { return {sized(col_lower, n()), sized(col_upper, n()), status(0)}; }
  Bounds rows() const { return {sized(row_lower, m()), sized(row_upper, m()), status(n())}; }
  const int8_t* status(Index first) const {
    return statuses.size() ? sized(statuses, size_t(n()) + m()) + first : nullptr;
  }
};

static void bind_optimum(nb::module_& module) {
  using Numbers = In<double>;
  const auto released = nb::call_guard<nb::gil_scoped_release>();

  nb::class_<GivenLp>(module, "GivenLp")
      .def(nb::init<Sparse, Numbers, Numbers, Numbers, Numbers, Numbers, In<int8_t>>());
  nb::class_<Standard>(module, "Standard")
      .def(nb::init<Allowance, Vector, double, double, double, double, double, bool>());
  nb::enum_<Fault>(module, "Fault")
      .value("NONE", Fault::none)
      .value("NOT_A_NUMBER", Fault::not_a_number)
      .value("NO_VERTEX", Fault::no_vertex)
      .value("PRIMAL", Fault::primal)
      .value("PRIMAL_SHARE", Fault::primal_share)
      .value("DUAL", Fault::dual)
      .value("DUAL_SHARE", Fault::dual_share)
      .value("GAP", Fault::gap);
  nb::class_<Judgement>(module, "Judgement")
      .def_ro("found", &Judgement::found)
      .def_ro("fault", &Judgement::fault)
      .def_ro("is_doubtful", &Judgement::is_doubtful);

  module.def(
      "conditions",
      [](const GivenLp& lp, const Numbers& x, const Numbers& y, const Allowance& allowance) {
        return conditions(lp.A.view(), lp.m(), lp.costs(), lp.columns(), lp.rows(),
                          sized(x, lp.n()), sized(y, lp.m()), allowance);
      },
      released);
  module.def(
      "judge_optimum",
      [](const GivenLp& lp, const Numbers& x, const Numbers& y, const Standard& standard) {
        return judge_optimum(lp.A.view(), lp.m(), lp.costs(), lp.columns(), lp.rows(),
                             sized(x, lp.n()), sized(y, lp.m()), standard);
      },
      released);
  module.def("degeneracy", [](const GivenLp& lp, Numbers x, Numbers row_values, Numbers y,
                              Numbers z, double relative, double rounding) {
    const Placed columns{lp.columns(), sized(x, lp.n()), sized(z, lp.n())};
    const Placed rows{lp.rows(), sized(row_values, lp.m()), sized(y, lp.m())};
    const Degeneracy found =
        degeneracy(lp.A.view(), lp.m(), lp.costs(), columns, rows, relative, rounding);
    return std::pair(found.x_may_vary, found.duals_may_vary);
  });
}

void bind_check(nb::module_& module) {
  bind_input(module);
  bind_optimum(module);
  bind_repair(module);

  nb::class_<Allowance>(module, "Allowance")
      .def(nb::init<double, double, double, double, double, Index, double, double, double>());

  nb::class_<Sum>(module, "Sum")
      .def_prop_ro("value", &Sum::value)
      .def_ro("size", &Sum::size)
      .def_ro("smallest", &Sum::smallest);

  nb::class_<Errors>(module, "Errors")
      .def_ro("largest", &Errors::largest)
      .def_ro("excess", &Errors::excess)
      .def_ro("relative", &Errors::relative)
      .def_ro("blur", &Errors::blur)
      .def_ro("carried_blur", &Errors::carried_blur);

  nb::class_<Conditions>(module, "Conditions")
      .def_ro("primal", &Conditions::primal)
      .def_ro("dual", &Conditions::dual)
      .def_ro("objective", &Conditions::objective)
      .def_ro("dual_objective", &Conditions::dual_objective)
      .def_ro("constant", &Conditions::constant)
      .def_ro("tidied", &Conditions::tidied)
      .def_ro("gain", &Conditions::gain)
      .def_ro("finite", &Conditions::finite)
      .def_ro("is_basis", &Conditions::is_basis)
      .def("vectors", [](const Conditions& self) {
        return nb::make_tuple(to_numpy(self.x), to_numpy(self.y), to_numpy(self.row_values),
                              to_numpy(self.reduced_costs));
      });

  nb::class_<Farkas>(module, "Farkas")
      .def("vectors",
           [](const Farkas& self) {
             return nb::make_tuple(to_numpy(self.weights), to_numpy(self.pushed));
           })
      .def_ro("weakest", &Farkas::weakest)
      .def_ro("margin", &Farkas::margin)
      .def_ro("is_ray", &Farkas::is_ray)
      .def_ro("blurred", &Farkas::blurred);

  module.def("farkas", [](const Sparse& A, In<double> col_lower, In<double> col_upper,
                          In<double> row_lower, In<double> row_upper, In<double> y, double data,
                          double relative, double blur) {
    const Index m = A.width, n = A.lines();
    nb::gil_scoped_release released;
    return farkas(A.view(), {sized(col_lower, n), sized(col_upper, n)},
                  {sized(row_lower, m), sized(row_upper, m)}, copied(y, m), data, relative, blur);
  });

  module.def("line_sums", [](const Sparse& M, In<double> first, In<double> high, In<double> low) {
    Vector rounded(M.lines()), rest(M.lines()), sizes(M.lines()), smallest(M.lines());
    {
      nb::gil_scoped_release released;
      const auto sums =
          line_sums(M.view(), sized(first, M.lines()), sized(high, M.width), sized(low, M.width));
      for (size_t k = 0; k < sums.size(); ++k) {
        rounded[k] = sums[k].value();
        rest[k] = sums[k].minus(rounded[k]);
        sizes[k] = sums[k].size;
        smallest[k] = sums[k].smallest;
      }
    }
    return nb::make_tuple(to_numpy(std::move(rounded)), to_numpy(std::move(rest)),
                          to_numpy(std::move(sizes)), to_numpy(std::move(smallest)));
  });
}

}  // namespace lpwarm
