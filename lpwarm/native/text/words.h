// Words and numbers in plain text, whose only white space is the space and the newline.
#pragma once

#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace lpwarm::text {

using View = std::string_view;
using Words = std::vector<View>;

// What to tell the user. Each {} in `form` stands for one of `quoted`, which Python makes safe.
struct Message {
  size_t line;
  std::string form;
  std::vector<std::string> quoted;
};

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool is_control(char c) { return static_cast<unsigned char>(c) < ' ' || c == '\x7f'; }

// The sets are so short that a loop beats a call.
inline bool is_in(char c, View set) {
  for (const char member : set)
    if (member == c) return true;
  return false;
}

inline std::string upper(View word) {
  std::string result(word);
  for (char& c : result) c = c >= 'a' && c <= 'z' ? char(c - 'a' + 'A') : c;
  return result;
}

inline View trimmed(View text) {
  const size_t first = text.find_first_not_of(' ');
  return first == text.npos ? View() : text.substr(first, text.find_last_not_of(' ') - first + 1);
}

// Appends the words of `line`.
inline void split(View line, Words& words) {
  for (size_t k = 0; k < line.size(); ++k) {
    const size_t start = k;
    while (k < line.size() && line[k] != ' ') ++k;
    if (k > start) words.push_back(line.substr(start, k - start));
  }
}

inline std::string joined(const Words& words) {
  std::string result;
  for (View word : words) result.append(result.empty() ? "" : " ").append(word);
  return result;
}

// Takes the first line off `text`.
inline View next_line(View& text) {
  const View line = text.substr(0, text.find('\n'));
  text.remove_prefix(line.size() + (line.size() < text.size()));
  return line;
}

// The length of the unsigned number at the start of `text`, or 0.
inline size_t number_length(View text, View exponent_marks = "eE") {
  size_t k = 0;
  const auto digits = [&] {
    const size_t start = k;
    while (k < text.size() && is_digit(text[k])) ++k;
    return k - start;
  };
  const auto skip = [&](View set) {
    const bool is_there = k < text.size() && is_in(text[k], set);
    if (is_there) ++k;
    return is_there;
  };
  size_t count = digits();
  if (skip(".")) count += digits();
  const size_t mantissa = k;
  if (count == 0) return 0;
  if (!skip(exponent_marks)) return mantissa;
  skip("+-");
  return digits() ? k : mantissa;
}

// A number as MPS files spell it, Fortran's exponents included, correctly rounded.
// The short way is from Clinger (1990), "How to read floating point numbers accurately".
inline std::optional<double> number(View word) {
  const double sign = !word.empty() && word[0] == '-' ? -1 : 1;
  if (!word.empty() && is_in(word[0], "+-")) word.remove_prefix(1);
  if (word.empty() || number_length(word, "eEdD") < word.size()) {
    if (upper(word) != "INF" && upper(word) != "INFINITY") return std::nullopt;
    return sign * std::numeric_limits<double>::infinity();
  }
#ifdef __cpp_lib_to_chars  // Several times as quick, but it knows no D, and no overflow.
  double value;
  const char* const end = word.data() + word.size();
  const auto [reached, error] = std::from_chars(word.data(), end, value);
  if (reached == end && error == std::errc()) return sign * value;
#endif
  std::string digits;
  long long exponent = 0;
  size_t k = 0;
  for (bool in_fraction = false; k < word.size() && (is_digit(word[k]) || word[k] == '.'); ++k) {
    if (word[k] != '.') {
      digits += word[k];
      exponent -= in_fraction;
    }
    in_fraction |= word[k] == '.';
  }
  if (k < word.size()) {
    const long long stated = std::strtoll(std::string(word.substr(k + 1)).c_str(), nullptr, 10);
    exponent += stated > 1 << 30 ? 1 << 30 : stated < -(1 << 30) ? -(1 << 30) : stated;
  }
  if (digits.size() <= 15 && std::llabs(exponent) <= 22) {  // Both factors are exact.
    double whole = 0, power = 1;
    for (char digit : digits) whole = 10 * whole + (digit - '0');
    for (long long times = std::llabs(exponent); times > 0; --times) power *= 10;
    return sign * (exponent < 0 ? whole / power : whole * power);
  }
  // With no decimal point, the locale has no say.
  return sign * std::strtod((digits + 'e' + std::to_string(exponent)).c_str(), nullptr);
}

// A number in the code that Clp calls IEEE. The double's four 16-bit parts come highest first, and
// each is three digits of base 64, lowest first.
inline std::optional<double> coded_number(View word) {
  constexpr View kDigits = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ*+";
  if (word.size() != 12 || word.find_first_not_of(kDigits) != word.npos) return std::nullopt;
  uint64_t bits = 0;
  for (size_t k = 0; k < word.size(); k += 3) {
    const auto digit = [&](size_t place) { return kDigits.find(word[k + place]) << (6 * place); };
    const uint64_t part = digit(0) | digit(1) | digit(2);
    if (part >> 16) return std::nullopt;
    bits = bits << 16 | part;
  }
  double value;
  std::memcpy(&value, &bits, sizeof value);
  return std::isnan(value) ? std::nullopt : std::optional(value);
}

}  // namespace lpwarm::text
