// Bindings of the resolver. Its edits read their numbers as HiGHS does.
#include <nanobind/stl/tuple.h>

#include "check/ties.h"
#include "common/arrays.h"
#include "resolve/alignment.h"
#include "resolve/resolver.h"

namespace lpwarm {
namespace {

struct InputLimits {
  double infinite, largest_entry;
};

// A resolver for an LP in either sense, whose numbers come from Python.
struct Border : Resolver {
  InputLimits limits;
  double sense = 1, offset = 0, dropped_entry = 0;
  int64_t changes = 0;  // Those that make an answer stale, as they do in HiGHS.

  Border(const SimplexTerms& terms, const Standard& standard, InputLimits limits)
      : Resolver(terms, standard), limits(limits) {}

  Lines& lines(bool are_rows) { return are_rows ? lp.rows : lp.columns; }
  double objective() const { return 0.0 + sense * optimum.objective.value() + offset; }
  double gap() const {
    const double difference = optimum.objective.value() - optimum.dual_objective.value();
    return std::abs(difference) / std::max(optimum.objective.size + std::abs(offset), 1.0);
  }

  double bound(double given) const {
    require(!std::isnan(given), "a bound is not a number");
    return std::abs(given) < limits.infinite ? given : std::copysign(infinity, given);
  }

  void set_cost(Index j, double cost) {
    require(std::abs(cost) < limits.infinite, "a cost is not finite");
    lp.columns.cost.at(j) = sense * cost;
    ++changes;
  }

  void set_bounds(bool of_row, Index k, double lower, double upper) {
    lines(of_row).lower.at(k) = bound(lower);
    lines(of_row).upper[k] = bound(upper);
    ++changes;
  }

  void set_entry(Index i, Index j, double value) {
    require(0 <= i && i < lp.rows.count() && 0 <= j && j < lp.columns.count() &&
                std::abs(value) < limits.largest_entry,
            "an entry is out of range");
    lp.set_entry(i, j, std::abs(value) > dropped_entry ? value : 0);
    ++changes;
  }

  void set_numbers(const double* c, Bounds columns, Bounds rows) {
    for (Index j = 0; j < lp.columns.count(); ++j) {
      set_cost(j, c[j]);
      set_bounds(false, j, columns.lower[j], columns.upper[j]);
    }
    for (Index i = 0; i < lp.rows.count(); ++i) set_bounds(true, i, rows.lower[i], rows.upper[i]);
  }

  void set_sense(double given) {
    if (std::exchange(sense, given) == given) return;
    ++changes;
    for (Vector* numbers : {&lp.columns.cost, &lp.columns.dual, &lp.rows.dual})
      for (double& number : *numbers) number = -number;
  }

  // In the order of `Solution`'s fields, and in the LP's own sense.
  template <class Take>
  void for_each_vector(Take take) const {
    take(lp.columns.value, 1);
    take(lp.rows.value, 1);
    take(lp.rows.dual, sense);
    take(lp.columns.dual, sense);
  }
};

// The first `count` entries of an array, which may have more.
template <class T>
const T* leading(const In<T>& array, Index count) {
  require(count >= 0 && array.size() >= size_t(count), "an array is too short");
  return array.data();
}

void load(Border& self, const Sparse& A, In<double> c, In<double> col_lower, In<double> col_upper,
          In<double> row_lower, In<double> row_upper) {
  const Index m = A.width, n = A.lines();
  require(is_sorted(A.view()) &&
              are_under(A.value.data(), A.value.size(), self.limits.largest_entry, false, false),
          "the matrix is not tidy");
  self.lp.set_matrix(A.view(), m);
  self.set_numbers(sized(c, n), {sized(col_lower, n), sized(col_upper, n)},
                   {sized(row_lower, m), sized(row_upper, m)});
}

// Returns the position of the first.
Index add_lines(Border& self, bool are_rows, Index count, In<double> lower, In<double> upper,
                Index entries, In<Index> start, In<Index> index, In<double> value) {
  const double *low = leading(lower, count), *high = leading(upper, count);
  const Index first = self.lines(are_rows).count();
  self.lp.grow_to(self.lp.rows.count() + are_rows * count,
                  self.lp.columns.count() + !are_rows * count);
  for (Index k = 0; k < count; ++k) self.set_bounds(are_rows, first + k, low[k], high[k]);
  if (entries == 0) return first;
  const Index *starts = leading(start, count), *others = leading(index, entries);
  const double* values = leading(value, entries);
  for (Index k = 0; k < count; ++k) {
    const Index end = k + 1 < count ? starts[k + 1] : entries;
    require(starts[k] >= 0 && end <= entries, "a start is out of range");
    for (Index p = starts[k]; p < end; ++p)
      self.set_entry(are_rows ? first + k : others[p], are_rows ? others[p] : first + k, values[p]);
  }
  return first;
}

nb::list as_list(const Vector& numbers, double sign) {
  const nb::float_ zero(0.0);  // Most are, and they can share it.
  nb::list list = nb::steal<nb::list>(PyList_New(Py_ssize_t(numbers.size())));
  if (!list.is_valid()) throw nb::python_error();
  for (size_t k = 0; k < numbers.size(); ++k) {
    nb::object item = numbers[k] == 0 ? zero : nb::float_(sign * numbers[k]);
    PyList_SetItem(list.ptr(), Py_ssize_t(k), item.release().ptr());
  }
  return list;
}

void append_vectors(const Border& self, Vector& numbers) {
  self.for_each_vector([&](const Vector& part, double sign) {
    for (const double number : part) numbers.push_back(sign * number);
  });
}

void append_statuses(const Border& self, std::vector<int8_t>& codes) {
  for (const Lines* lines : {&self.lp.columns, &self.lp.rows})
    codes.insert(codes.end(), lines->status.begin(), lines->status.end());
}

// Each row of `numbers` is an LP: its costs, its four kinds of bounds, and its offset.
nb::tuple solve_each(Border& self, Table<double> numbers, double work_each, double most_work) {
  const Lines &columns = self.lp.columns, &rows = self.lp.rows;
  const size_t m = rows.count(), n = columns.count();
  require(numbers.shape(1) == 3 * n + 2 * m + 1, "the LPs do not fit the matrix");
  Vector vectors, figures;
  std::vector<int8_t> statuses;
  Reached reached = Reached::optimal;
  without_gil([&] {
    for (size_t k = 0; k < numbers.shape(0) && most_work > 0; ++k) {
      const double *c = &numbers(k, 0), *sides = c + 3 * n;
      self.set_numbers(c, {c + n, c + 2 * n}, {sides, sides + m});
      self.offset = sides[2 * m];
      if ((reached = self.solve(work_each)) != Reached::optimal) break;
      most_work -= self.work;
      const Allowance& allow = self.standard.allowance;
      const Degeneracy ties = degeneracy(
          self.lp.matrix(), Index(m), columns.cost.data(),
          {columns.bounds(), columns.value.data(), columns.dual.data()},
          {rows.bounds(), rows.value.data(), rows.dual.data()}, allow.relative, allow.rounding);
      append_vectors(self, vectors);
      append_statuses(self, statuses);
      figures.insert(figures.end(), {self.objective(), self.optimum.primal.largest,
                                     self.optimum.dual.largest, self.gap(), double(self.steps),
                                     double(ties.x_may_vary), double(ties.duals_may_vary)});
    }
  });
  return nb::make_tuple(to_numpy(std::move(vectors)), to_numpy(std::move(statuses)),
                        to_numpy(std::move(figures)), reached);
}

void bind_edits(nb::class_<Border>& resolver) {
  resolver.def("load", &load)
      .def("add_lines", &add_lines)
      .def("set_cost", &Border::set_cost)
      .def("set_bounds", &Border::set_bounds)
      .def("set_entry", &Border::set_entry)
      .def("set_costs",
           [](Border& self, Index count, In<Index> columns, In<double> costs) {
             const Index* j = leading(columns, count);
             const double* cost = leading(costs, count);
             for (Index k = 0; k < count; ++k) self.set_cost(j[k], cost[k]);
           })
      .def("set_many_bounds",
           [](Border& self, bool of_rows, Index count, In<Index> lines, In<double> lower,
              In<double> upper) {
             const Index* line = leading(lines, count);
             const double *low = leading(lower, count), *high = leading(upper, count);
             for (Index k = 0; k < count; ++k) self.set_bounds(of_rows, line[k], low[k], high[k]);
           })
      .def("remove_lines",
           [](Border& self, bool are_rows, Index count, In<Index> lines) {
             const List gone(leading(lines, count), lines.data() + count);
             self.lp.remove(are_rows ? gone : List{}, are_rows ? List{} : gone);
             self.changes += count;
           })
      .def("start_from",
           [](Border& self, In<int8_t> columns, In<int8_t> rows) {
             self.lp.columns.status = copied(columns, self.lp.columns.count());
             self.lp.rows.status = copied(rows, self.lp.rows.count());
             self.take_statuses();
           })
      .def_prop_rw(
          "maximize", [](const Border& self) { return self.sense < 0; },
          [](Border& self, bool maximize) { self.set_sense(maximize ? -1 : 1); })
      .def_rw("offset", &Border::offset)
      .def_rw("dropped_entry", &Border::dropped_entry)
      .def_rw("ends_afresh", &Border::ends_afresh)
      .def_rw("primal_up_to", &Border::primal_up_to)
      .def_rw("standard", &Border::standard);
}

void bind_reads(nb::class_<Border>& resolver) {
  resolver
      .def("counts",
           [](Border& self) {
             const Compressed A = self.lp.matrix();
             return std::tuple(self.lp.rows.count(), A.lines, A.start[A.lines]);
           })
      .def("matrix",
           [](Border& self) {
             const Compressed A = self.lp.matrix();
             const Index entries = A.start[A.lines];
             return nb::make_tuple(to_numpy(Vector(A.value, A.value + entries)),
                                   to_numpy(List(A.index, A.index + entries)),
                                   to_numpy(List(A.start, A.start + A.lines + 1)));
           })
      .def("numbers",
           [](const Border& self) {
             const Lines &columns = self.lp.columns, &rows = self.lp.rows;
             Vector c = columns.cost;
             for (double& cost : c) cost *= self.sense;
             return nb::make_tuple(to_numpy(std::move(c)),
                                   to_numpy(stacked(columns.lower, rows.lower)),
                                   to_numpy(stacked(columns.upper, rows.upper)));
           })
      .def("vectors",
           [](const Border& self) {
             nb::list vectors;
             self.for_each_vector([&](Vector part, double sign) {
               for (double& number : part) number *= sign;
               vectors.append(to_numpy(std::move(part)));
             });
             return vectors;
           })
      .def("lists",
           [](const Border& self) {
             nb::list lists;
             self.for_each_vector(
                 [&](const Vector& part, double sign) { lists.append(as_list(part, sign)); });
             return lists;
           })
      .def("statuses",
           [](Border& self) {
             for (Lines* lines : {&self.lp.columns, &self.lp.rows}) lines->settle_statuses();
             return nb::make_tuple(to_numpy(self.lp.columns.status), to_numpy(self.lp.rows.status));
           })
      .def("ray", [](const Border& self) { return to_numpy(self.ray); })
      .def("residuals",
           [](const Border& self) {
             return std::tuple(self.optimum.primal.largest, self.optimum.dual.largest, self.gap());
           })
      .def_prop_ro("objective", &Border::objective)
      .def_ro("is_cold", &Border::is_cold)
      .def_ro("has_slid", &Border::has_slid)
      .def_ro("wrong_duals", &Border::wrong_duals)
      .def_ro("changes", &Border::changes)
      .def_ro("steps", &Border::steps)
      .def_ro("work", &Border::work);
}

}  // namespace

void bind_resolve(nb::module_& module) {
  nb::class_<SimplexTerms>(module, "SimplexTerms")
      .def(nb::init<Stability, Margins, Roughness, int, int, int, double>());
  nb::class_<InputLimits>(module, "InputLimits").def(nb::init<double, double>());
  nb::enum_<Reached>(module, "Reached")
      .value("OPTIMAL", Reached::optimal)
      .value("HAS_RAY", Reached::has_ray)
      .value("UNFINISHED", Reached::unfinished)
      .value("UNSURE", Reached::unsure);

  module.def("count_among", [](In<double> numbers, In<double> others) {
    return count_among(numbers.data(), numbers.size(), others.data(), others.size());
  });
  nb::class_<MarkedLp>(module, "MarkedLp")
      .def(
          "__init__",
          [](MarkedLp* self, const Sparse& A, In<double> c, In<double> lower, In<double> upper) {
            const size_t size = size_t(A.lines()) + A.width;
            new (self) MarkedLp(A.view(), A.width, sized(c, A.lines()), sized(lower, size),
                                sized(upper, size));
          },
          nb::keep_alive<1, 2>())
      .def("sources_in", [](const MarkedLp& self, const MarkedLp& old) {
        return to_numpy(without_gil([&] { return Alignment(old, self).source; }));
      });

  nb::class_<Border> resolver(module, "Resolver");
  resolver.def(nb::init<const SimplexTerms&, const Standard&, InputLimits>())
      .def("solve", &Border::solve, nb::call_guard<nb::gil_scoped_release>())
      .def("solve_each", &solve_each);
  bind_edits(resolver);
  bind_reads(resolver);
}

}  // namespace lpwarm
