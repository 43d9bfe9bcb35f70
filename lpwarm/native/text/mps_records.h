// MPS text as records: the section that a line stands in, and its fields.
#pragma once

#include <map>

#include "text/words.h"

namespace lpwarm::text {

// In a fixed layout the fields stand in set columns, so a name may hold spaces or be left blank.
// Some programs count those columns in bytes, and some in characters of UTF-8.
enum class Layout { Free, Fixed, FixedByBytes };

enum class Section { Name, Sense, Objective, Rows, Columns, Rhs, Ranges, Bounds, End, NotLinear };

class Records {
 public:
  size_t line = 0;
  Section section = Section::Name;
  std::string title;  // The section's word.
  Words fields;       // Those that are not blank. Comments may still trail them.
  bool name_is_blank = false;

  Records(View text, Layout layout) : rest_(text), layout_(layout) {}

  // Goes to the next record, and says whether there is one before ENDATA.
  bool next() {
    while (section != Section::End) {
      if (!next_words()) refuse("the file ends without ENDATA, so it may be truncated");
      if (opens_section()) {
        if (is_about_objective() && fields.size() > 1 && fields[1][0] != '$') {
          fields.erase(fields.begin());
          return true;
        }
        continue;
      }
      if (section == Section::NotLinear) refuse_as_not_linear();
      if (is_about_objective()) return true;
      if (section == Section::Name || (fields.size() == 1 && text_[0] != ' '))
        refuse("{} is not a section of an LP in MPS", {text_});
      name_is_blank = false;
      if (layout_ != Layout::Free && text_.find("'MARKER'") == text_.npos) cut_card();
      return true;
    }
    return false;
  }

  // A remark on what follows ENDATA. Some solvers put the quadratic terms there.
  std::optional<Message> trailer() {
    std::optional<Message> remark;
    while (next_words()) {
      if (!remark)
        remark = Message{line, "{} and all else after ENDATA is left out", {std::string(text_)}};
      if (text_[0] != ' ' && opens_section() && section == Section::NotLinear)
        refuse_as_not_linear();
    }
    return remark;
  }

  bool is_about_objective() const {
    return section == Section::Sense || section == Section::Objective;
  }

  [[noreturn]] void refuse(std::string form, const Words& quoted = {}) const {
    throw Message{line, std::move(form), {quoted.begin(), quoted.end()}};
  }

 private:
  struct Kind {
    Section section;
    const char* holds = "";
  };

  static const std::map<std::string, Kind>& kinds() {
    constexpr Kind quadratic{Section::NotLinear, "quadratic terms"},
        sets{Section::NotLinear, "special ordered sets"},
        logical{Section::NotLinear, "logical constraints"},
        pieces{Section::NotLinear, "piecewise-linear terms"}, cones{Section::NotLinear, "cones"};
    // clang-format off
    static const std::map<std::string, Kind> table = {
        {"NAME", {Section::Name}}, {"OBJSENSE", {Section::Sense}}, {"OBJSENS", {Section::Sense}},
        {"OBJNAME", {Section::Objective}}, {"ROWS", {Section::Rows}}, {"LAZYCONS", {Section::Rows}},
        {"COLUMNS", {Section::Columns}}, {"RHS", {Section::Rhs}}, {"RANGES", {Section::Ranges}},
        {"BOUNDS", {Section::Bounds}}, {"ENDATA", {Section::End}}, {"CSECTION", cones},
        {"QUADOBJ", quadratic}, {"QMATRIX", quadratic}, {"QSECTION", quadratic},
        {"QCMATRIX", quadratic}, {"SOS", sets}, {"SETS", sets}, {"INDICATORS", logical},
        {"GENCONS", logical}, {"PWLOBJ", pieces}, {"PWLNAM", pieces}, {"PWLCON", pieces}};
    // clang-format on
    return table;
  }

  // Goes to the next line that is neither blank nor a comment.
  bool next_words() {
    while (!rest_.empty()) {
      text_ = next_line(rest_);
      ++lines_read_;
      fields.clear();
      split(text_, fields);
      if (!fields.empty()) line = lines_read_;
      if (!fields.empty() && text_[0] != '*' && fields[0] != "*") return true;
    }
    return false;
  }

  // A section's word may also be the name of a column or a vector.
  bool opens_section() {
    if (in_body_ && fields.size() > 2 && text_[0] == ' ') return false;
    const auto found = kinds().find(upper(fields[0]));
    if (found == kinds().end()) return false;
    const std::string& word = found->first;
    if (in_body_ && fields.size() > 1) {
      const bool takes_one = word.rfind("OBJ", 0) == 0 || word == "QSECTION" || word == "QCMATRIX";
      const bool is_set_off = text_[0] != ' ' && (word == "CSECTION" || is_in(fields[1][0], "$*"));
      if (!(takes_one && fields.size() == 2) && !is_set_off) return false;
    }
    title = word, section = found->second.section;
    in_body_ |= section == Section::Rows;
    return true;
  }

  void cut_card() {
    View rest = text_;
    const auto take = [&](int columns) {
      size_t k = 0;
      for (; columns > 0 && k < rest.size(); --columns) do
          ++k;
        while (layout_ == Layout::Fixed && k < rest.size() && (rest[k] & 0xC0) == 0x80);
      const View piece = rest.substr(0, k);
      rest.remove_prefix(k);
      return trimmed(piece);
    };
    const auto field = [&](int gap, int width) {
      if (!take(gap).empty()) refuse("{} does not keep to the columns of fixed MPS", {text_});
      return take(width);
    };
    const auto keep = [&](View name) { return !name.empty() && (fields.push_back(name), true); };
    fields.clear();
    const bool has_code = keep(field(1, 2));
    name_is_blank = !keep(field(1, 8)) && !has_code;
    if (is_comment(rest)) return;
    keep(field(2, 8));
    split(field(2, 14), fields);
    if (is_comment(rest)) return;
    keep(field(1, 8));
    field(2, 0);
    split(rest, fields);
  }

  // A comment need not keep to the columns. A name may start with its sign too, but not stand
  // alone.
  static bool is_comment(View rest) { return trimmed(rest).substr(0, 2) == "$ "; }

  [[noreturn]] void refuse_as_not_linear() const {
    refuse(title + " holds " + kinds().at(title).holds + ", so this is not an LP");
  }

  View rest_, text_;
  Layout layout_;
  size_t lines_read_ = 0;
  bool in_body_ = false;
};

}  // namespace lpwarm::text
