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

static nb::list list_of(const std::vector<Message>& messages) {
  nb::list result;
  for (const Message& message : messages) result.append(tuple_of(message));
  return result;
}

static nb::dict dict_of(Mps mps) {
  nb::dict result;
  result["sense"] = mps.sense;
  result["objective"] = mps.objective;
  result["row_types"] = bytes(mps.row_types);
  result["row_names"] = bytes(mps.row_names);
  result["col_names"] = bytes(mps.col_names);
  result["starts"] = to_numpy(std::move(mps.starts));
  result["rows"] = to_numpy(std::move(mps.rows));
  result["entries"] = to_numpy(std::move(mps.entries));
  result["sides"] = to_numpy(std::move(mps.sides));
  result["ranges"] = to_numpy(std::move(mps.ranges));
  result["lower"] = to_numpy(std::move(mps.lower));
  result["upper"] = to_numpy(std::move(mps.upper));
  result["integers"] = to_numpy(std::move(mps.integers));
  result["remarks"] = list_of(mps.remarks);
  return result;
}

static nb::dict dict_of(Lp lp) {
  nb::dict result;
  result["maximize"] = lp.maximize;
  result["offset"] = lp.offset;
  result["row_names"] = bytes(lp.row_names);
  result["col_names"] = bytes(lp.col_names);
  result["starts"] = to_numpy(std::move(lp.starts));
  result["columns"] = to_numpy(std::move(lp.columns));
  result["entries"] = to_numpy(std::move(lp.entries));
  result["row_lower"] = to_numpy(std::move(lp.row_lower));
  result["row_upper"] = to_numpy(std::move(lp.row_upper));
  result["costs"] = to_numpy(std::move(lp.costs));
  result["lower"] = to_numpy(std::move(lp.lower));
  result["upper"] = to_numpy(std::move(lp.upper));
  result["integers"] = to_numpy(std::move(lp.integers));
  result["lines"] = to_numpy(std::move(lp.lines));
  result["ends_in_stray"] = lp.ends_in_stray;
  result["repeats_row_name"] = lp.repeats_row_name;
  result["remarks"] = list_of(lp.remarks);
  return result;
}

static void run_signal_handlers() {
  nb::gil_scoped_acquire held;
  if (PyErr_CheckSignals() != 0) throw nb::python_error();
}

// What the reader gathers, as a dict; or else its fault, as a tuple.
template <class Reader>
static nb::object outcome(Reader reader) {
  try {
    return dict_of(without_gil([&] { return std::move(reader).read(); }));
  } catch (const Message& fault) {
    return tuple_of(fault);
  }
}

static Writer writer_named(View name) {
  if (name == "Gurobi") return Writer::Gurobi;
  return name == "OR-Tools" ? Writer::OrTools : Writer::Unknown;
}

void bind_text(nb::module_& module) {
  nb::enum_<Layout>(module, "Layout")
      .value("FREE", Layout::Free)
      .value("FIXED", Layout::Fixed)
      .value("FIXED_BY_BYTES", Layout::FixedByBytes);

  const Pulse pulse(run_signal_handlers);
  module.def("read_mps", [=](nb::bytes data, Layout layout, double entry, double cost) {
    return outcome(MpsReader(view(data), layout, entry, cost, pulse));
  });
  module.def("read_lp", [=](nb::bytes data, const char* writer, double entry, double cost) {
    return outcome(LpReader(view(data), writer_named(writer), entry, cost, pulse));
  });
}

}  // namespace lpwarm
