// Bindings of the scans of text.
#include "common/arrays.h"
#include "text/lines.h"

namespace lpwarm {

void bind_text(nb::module_& module) {
  module.def("doubtful_lines", [](nb::bytes text, nb::bytes heads) {
    return to_numpy(doubtful_lines({text.c_str(), text.size()}, {heads.c_str(), heads.size()}));
  });
}

}  // namespace lpwarm
