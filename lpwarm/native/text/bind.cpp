// Bindings of the readers of text.
#include "common/arrays.h"
#include "text/lp.h"
#include "text/mps.h"

namespace lpwarm {

using namespace text;

static View view(const nb::bytes& data) { return {data.c_str(), data.size()}; }
static nb::bytes bytes(View data) { return nb::bytes(data.data(), data.size()); }

static nb::tuple tuple_of(const Message& message) {
  nb::list quoted;
  for (const std::string& piece : message.quoted) quoted.append(bytes(piece));
  return nb::make_tuple(message.line, message.form.c_str(), quoted);
}

static nb::dict dict_of(Mps mps) {
  nb::dict result;
  nb::list remarks;
  for (const Message& remark : mps.remarks) remarks.append(tuple_of(remark));
  result["sense"] = mps.sense, result["objective"] = mps.objective, result["remarks"] = remarks;
  result["row_types"] = bytes(mps.row_types);
  result["row_names"] = bytes(mps.row_names), result["col_names"] = bytes(mps.col_names);
  const auto put = [&](const char* name, auto& values) {
    result[name] = to_numpy(std::move(values));
  };
  put("starts", mps.starts), put("rows", mps.rows), put("entries", mps.entries);
  put("sides", mps.sides), put("ranges", mps.ranges);
  put("lower", mps.lower), put("upper", mps.upper), put("integers", mps.integers);
  return result;
}

void bind_text(nb::module_& module) {
  nb::enum_<Layout>(module, "Layout")
      .value("FREE", Layout::Free)
      .value("FIXED", Layout::Fixed)
      .value("FIXED_BY_BYTES", Layout::FixedByBytes);

  module.def("read_mps",
             [](nb::bytes data, Layout layout, double entry, double cost) -> nb::object {
               MpsReader reader(view(data), layout, entry, cost);
               try {
                 return dict_of(without_gil([&] { return std::move(reader).read(); }));
               } catch (const Message& fault) {
                 return tuple_of(fault);
               }
             });

  module.def("rewrite_lp", [](nb::bytes data, bool spaced, nb::bytes one) {
    return bytes(LpRewriter(spaced, view(one)).rewrite(view(data)));
  });
}

}  // namespace lpwarm
