// What text in CPLEX's LP format says, in one pass.
#pragma once

#include <cmath>
#include <cstdint>
#include <utility>

#include "text/lp_tokens.h"
#include "text/names.h"

namespace lpwarm::text {

// The matrix is by rows. The columns are in the order in which the text first names them.
struct Lp {
  bool maximize = false;
  double offset = 0;
  std::string row_names, col_names;  // Each name ends in a newline.
  List starts{0}, columns;
  std::vector<double> entries, row_lower, row_upper, costs, lower, upper;
  std::vector<int32_t> integers;
  std::vector<int32_t> lines;  // On which each column is first named.
  bool ends_in_stray = false;  // Whether no row names the last column, nor does the objective.
  bool repeats_row_name = false;
  std::vector<Message> remarks;
};

class LpReader {
 public:
  LpReader(View text, Writer writer, double largest_entry, double largest_cost, Pulse pulse)
      : at_(text, writer, pulse),
        writer_(writer),
        largest_entry_(largest_entry),
        largest_cost_(largest_cost) {}

  // Throws a Message at the first fault.
  Lp read() && {
    at_.advance();
    if (at_.kind != Token::Header) expected("a section such as Minimize");
    while (at_.header != Header::End) {
      section();
      if (at_.kind == Token::EndOfFile)
        at_.refuse("the file ends without End, so it may be truncated");
    }
    at_.advance();
    if (at_.kind != Token::EndOfFile) at_.refuse("{} comes after End", {at_.text});
    finish();
    return std::move(lp_);
  }

 private:
  static constexpr double kNone = std::numeric_limits<double>::quiet_NaN();
  static constexpr double kInfinity = std::numeric_limits<double>::infinity();

  enum class Relation { AtMost, Equal, AtLeast };

  void section() {
    const Header header = at_.header;
    if (header == Header::Minimize || header == Header::Maximize) return objective();
    if (header == Header::Integers || header == Header::Binaries) return integers(header);
    for (at_.advance(); !at_end_of_section();) {
      switch (header) {
        case Header::Rows:
          row();
          break;
        case Header::Bounds:
          bound();
          break;
        case Header::Semis:
          refuse_as_not_linear("semi-continuous columns");
        case Header::Sets:
          refuse_as_not_linear("special ordered sets");
        default:
          refuse_as_not_linear("logical constraints");
      }
    }
  }

  void objective() {
    if (std::exchange(has_objective_, true)) at_.refuse("{} opens a second objective", {at_.text});
    lp_.maximize = at_.header == Header::Maximize;
    at_.advance();
    take(Token::Label);
    lp_.offset = sum([&](Index j, double cost) {
      const bool is_first = j == 0 && columns_.size() == 1 && !stand_in_;
      if (is_first && writer_ == Writer::OrTools && columns_[0] == "Constant")
        stand_in_ = cost;
      else
        lp_.costs[j] += cost;
      if (!(std::abs(lp_.costs[j]) < largest_cost_)) refuse_as_too_large(j);
    });
    if (!at_end_of_section()) expected("+ or -");
  }

  void row() {
    if (at_.kind == Token::Label) {
      lp_.row_names.append(at_.text) += '\n';
      if (!at_.touches(":")) at_.advance();
      if (at_.kind == Token::Label && at_.touches(":"))
        refuse_as_not_linear("special ordered sets");
    } else {  // HiGHS's name for it, by which its basis files know it.
      lp_.row_names += "HiGHS_R" + std::to_string(lp_.row_lower.size()) + '\n';
    }
    const double constant = sum([&](Index j, double entry) { add_entry(j, entry); });
    if (!(std::abs(constant) < largest_cost_)) at_.refuse("the constant on the left is too large");
    const Relation relation = comparison("+, - or a comparison");
    const double side = value() - constant;
    if (at_.text == "-" && at_.touches(">")) refuse_as_not_linear("indicator constraints");
    end_line("a row ends with a comparison and one number");
    lp_.row_lower.push_back(relation == Relation::AtMost ? -kInfinity : side);
    lp_.row_upper.push_back(relation == Relation::AtLeast ? kInfinity : side);
    lp_.starts.push_back(Index(lp_.entries.size()));
  }

  void add_entry(Index j, double entry) {
    Index& place = latest_entry_[j];
    if (place < lp_.starts.back()) {
      place = Index(lp_.entries.size());
      lp_.columns.push_back(j);
      lp_.entries.push_back(entry);
    } else {
      lp_.entries[place] += entry;
      if (!std::exchange(has_repeats_, true))
        remark(at_.line, "{} comes more than once in a row, so its entries are added", j);
    }
    if (!(std::abs(lp_.entries[place]) < largest_entry_)) refuse_as_too_large(j);
  }

  // Gives each term's column and coefficient to `add`, and returns the total of the constants.
  template <class Add>
  double sum(Add add) {
    double constant = 0;
    if (at_end_of_section() || at_.kind == Token::Comparison) return constant;
    do {
      double factor = signs();
      if (take("[")) {
        zero_quadratic();
        continue;
      }
      if (at_.kind == Token::Number) {
        factor *= unsigned_number();
        if (!take("*") && at_.kind != Token::Name) {
          constant += factor;
          continue;
        }
      }
      const Index j = column();
      add(j, factor);
      if (size_t(j) + 1 == columns_.size()) lp_.ends_in_stray = false;
      at_.advance();
      if (at_.text == "*" || at_.text == "^") refuse_as_not_linear("quadratic terms");
    } while (at_.kind == Token::Sign);
    return constant;
  }

  // What follows an opening bracket. Only terms with a coefficient of zero leave an LP.
  void zero_quadratic() {
    while (!take("]")) {
      signs();
      if (at_.kind != Token::Number || unsigned_number() != 0)
        refuse_as_not_linear("quadratic terms");
      take("*");
      column();
      at_.advance();
      if (take("^")) {
        value();
      } else if (take("*")) {
        column();
        at_.advance();
      }
    }
    if (take("/")) value();
  }

  // One of `x free`, `x <= 2`, `1 <= x` and `1 <= x <= 2`, with any comparison.
  void bound() {
    std::optional<Relation> left;
    double left_value = 0;
    if (at_.kind != Token::Name || (at_infinity() && writer_ != Writer::OrTools)) {
      left_value = value();
      left = comparison("a comparison");
    }
    const Index j = column();
    if (j == 0 && stand_in_ && !std::isnan(lp_.upper[j])) part_from_stand_in();
    at_.advance();
    if (left) limit(j, turned(*left), left_value);
    if (!left && at_.kind == Token::Name && upper(at_.text) == "FREE") {
      lp_.lower[j] = -kInfinity;
      lp_.upper[j] = kInfinity;
      at_.advance();
    } else if (!left || at_.kind == Token::Comparison) {
      const Relation right = comparison("free or a comparison");
      if (left && (right != *left || right == Relation::Equal))
        at_.refuse("the comparisons around {} must both be <=, or both be >=", {columns_[j]});
      limit(j, right, value());
    }
    end_line("each bound has a line of its own");
  }

  void limit(Index j, Relation relation, double side) {
    if (relation != Relation::AtMost) lp_.lower[j] = side;
    if (relation != Relation::AtLeast) lp_.upper[j] = side;
  }

  // OR-Tools writes the objective's constant as the cost of a column `Constant`, fixed at 1. A
  // second bound on that shows that the model has a column of the same name.
  void part_from_stand_in() {
    lp_.offset += *std::exchange(stand_in_, std::nullopt);
    lp_.lower[0] = lp_.upper[0] = kNone;
  }

  void integers(Header header) {
    for (at_.advance(&columns_); !at_end_of_section(); at_.advance(&columns_)) {
      const Index j = column();
      lp_.integers[j] = true;
      if (header == Header::Binaries) binaries_.push_back(j);
    }
    if (at_.header != Header::End && columns_.has(at_.text))
      remark(at_.line, "{} opens a section: if the column is meant, indent it",
             columns_.find(at_.text));
  }

  void finish() {
    if (stand_in_) lp_.costs[0] += *stand_in_;
    bool has_crossed = false;
    for (size_t j = 0; j < columns_.size(); ++j) {
      double &lower = lp_.lower[j], &upper = lp_.upper[j];
      // OR-Tools writes a lower bound of 0 in full, and leaves out one of minus infinity.
      if (std::isnan(lower))
        lower = writer_ == Writer::OrTools && upper < kInfinity ? -kInfinity : 0;
      if (std::isnan(upper)) upper = kInfinity;
      if (lower > upper && !std::exchange(has_crossed, true))
        remark(lp_.lines[j], "{} has an upper bound below its lower one, which is 0 unless given",
               j);
    }
    for (const Index j : binaries_)
      if (lp_.upper[j] == kInfinity) lp_.upper[j] = 1;
    Names rows;
    for (View rest = lp_.row_names; !rest.empty() && !lp_.repeats_row_name;)
      lp_.repeats_row_name = !rows.add(next_line(rest));
  }

  // The number of the column that the token names.
  Index column() {
    if (at_.kind != Token::Name) expected("a column");
    const Index j = columns_.find(at_.text);
    if (j != Names::kAbsent) return j;
    columns_.add(at_.text);
    lp_.col_names.append(at_.text) += '\n';
    lp_.costs.push_back(0);
    lp_.lower.push_back(kNone);
    lp_.upper.push_back(kNone);
    lp_.integers.push_back(false);
    lp_.lines.push_back(int32_t(at_.line));
    lp_.ends_in_stray = true;
    latest_entry_.push_back(-1);
    return Index(columns_.size() - 1);
  }

  double signs() {
    double sign = 1;
    for (; at_.kind == Token::Sign; at_.advance())
      if (at_.text[0] == '-') sign = -sign;
    return sign;
  }

  double value() {
    const double sign = signs();
    if (at_.kind != Token::Number && !at_infinity()) expected("a number");
    return sign * unsigned_number();
  }

  double unsigned_number() {
    const double result = *number(at_.text);
    at_.advance();
    return result;
  }

  Relation comparison(const char* wanted) {
    if (at_.kind != Token::Comparison) expected(wanted);
    const View sign = at_.text;
    at_.advance();
    if (is_in('<', sign)) return Relation::AtMost;
    return is_in('>', sign) ? Relation::AtLeast : Relation::Equal;
  }

  static Relation turned(Relation relation) {
    if (relation == Relation::Equal) return relation;
    return relation == Relation::AtMost ? Relation::AtLeast : Relation::AtMost;
  }

  bool take(Token kind) {
    const bool is_there = at_.kind == kind;
    if (is_there) at_.advance();
    return is_there;
  }

  bool take(View sign) {
    return at_.kind == Token::Other && at_.text == sign && take(Token::Other);
  }

  bool at_infinity() const { return at_.kind == Token::Name && number(at_.text); }

  bool at_end_of_section() const {
    return at_.kind == Token::Header || at_.kind == Token::EndOfFile;
  }

  void end_line(const std::string& rule) const {
    if (!at_.opens_line && at_.kind != Token::EndOfFile)
      at_.refuse(rule + ", but {} follows", {at_.text});
  }

  void remark(size_t line, const char* form, size_t j) {
    lp_.remarks.push_back({line, form, {std::string(columns_[j])}});
  }

  [[noreturn]] void expected(const std::string& wanted) const {
    if (at_.kind == Token::EndOfFile)
      at_.refuse("the file is truncated: " + wanted + " should follow");
    std::string form = "expected " + wanted + ", found {}";
    if (at_.kind == Token::Header)
      form += ", which opens a section where it starts a line";
    else if (at_.kind == Token::Name && at_.is_keyword())
      form += ": a section's word must be at the start of a line";
    at_.refuse(form, {at_.text});
  }

  [[noreturn]] void refuse_as_not_linear(const std::string& what) const {
    at_.refuse("it has " + what + ", so this is not an LP");
  }

  [[noreturn]] void refuse_as_too_large(Index j) const {
    at_.refuse("the coefficient of {} is too large for HiGHS", {columns_[j]});
  }

  Tokens at_;
  Writer writer_;
  double largest_entry_, largest_cost_;
  Lp lp_;
  Names columns_;
  List latest_entry_;  // Its place in `entries`, for each column.
  List binaries_;
  std::optional<double> stand_in_;  // The cost of OR-Tools' column `Constant`.
  bool has_objective_ = false, has_repeats_ = false;
};

}  // namespace lpwarm::text
