// The module. Each subject's folder has a bind.cpp, whose functions check their arrays, release the
// GIL and call one loop.
#include <nanobind/stl/vector.h>

#include "common/arrays.h"
#include "common/blas.h"

namespace lpwarm {
void bind_check(nb::module_& module);
void bind_scaling(nb::module_& module);
void bind_text(nb::module_& module);
void bind_factor(nb::module_& module);
void bind_lu(nb::module_& module);
void bind_auxiliary(nb::module_& module);
void bind_barrier(nb::module_& module);
void bind_pdhg(nb::module_& module);
void bind_simplex(nb::module_& module);
void bind_resolve(nb::module_& module);
void bind_presolve(nb::module_& module);
void bind_folding(nb::module_& module);
void bind_dual_form(nb::module_& module);
}  // namespace lpwarm

using namespace lpwarm;

template <class Routine>
static void bind_blas(nb::module_& module, const char* name, Routine& routine) {
  nb::module_ part = module.def_submodule(name);
  part.def("link",
           [&routine](nb::capsule capsule, bool wide) { routine.link(capsule.data(), wide); });
  part.def("refuse", [&routine](const char* why) { routine.refuse(why); });
}

static void translate(const std::exception_ptr& thrown, void*) {
  try {
    std::rethrow_exception(thrown);
  } catch (const Breakdown& error) {
    const nb::object kind = nb::module_::import_("lpwarm.model.errors").attr("Breakdown");
    PyErr_SetString(kind.ptr(), error.what());
  }
}

// A function that calls `call`, and appends what that raises to a list. Python's own `try` would
// miss the exception of a signal handler, which comes before a function's first line.
static nb::object deferring(nb::callable call, nb::list raised) {
  return nb::cpp_function([call, raised](nb::args arguments) {
    try {
      call(*arguments);
    } catch (nb::python_error& error) {
      raised.attr("append")(error.value());
    }
  });
}

#define LPWARM_DEFINE_MODULE(name) NB_MODULE(name, module)  // So that the name is expanded.

LPWARM_DEFINE_MODULE(LPWARM_MODULE) {
  nb::set_leak_warnings(false);  // A traceback that a user keeps to the end holds our objects.

  nb::register_exception_translator(translate);

  // A thread's record of its exceptions is allocated on first use, and the process ends if that
  // fails. So the first use must not be the exception which says that memory has run out.
  module.def("prepare_thread", [] { return std::uncaught_exceptions(); });

  module.def("deferring", &deferring);

  module.def("bar_blas", [](int change) { blas::bars += change; });
  bind_blas(module, "dgemv", blas::dgemv);
  bind_blas(module, "dgemm", blas::dgemm);

  nb::class_<StopFlag>(module, "StopFlag")
      .def(nb::init<>())
      .def("set", &StopFlag::set)
      .def("is_set", &StopFlag::is_set);

  nb::class_<Sparse>(module, "Sparse").def(nb::init<In<Index>, In<Index>, In<double>, Index>());

  // From the lists that highspy hands over, several times as fast as NumPy.
  module.def("floats", &to_numpy<double>);
  module.def("integers", &to_numpy<int32_t>);

  bind_check(module);
  bind_scaling(module);
  bind_text(module);
  bind_factor(module);
  bind_lu(module);
  bind_auxiliary(module);
  bind_barrier(module);
  bind_pdhg(module);
  bind_simplex(module);
  bind_resolve(module);
  bind_presolve(module);
  bind_folding(module);
  bind_dual_form(module);
}
