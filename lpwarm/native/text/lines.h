// A quick first look at the lines of an MPS file's COLUMNS section.
#pragma once

#include <string_view>

#include "common/common.h"

namespace lpwarm {

// Whether `line` is indented, has three or five words and no control character, and starts with
// neither a sign of a comment nor one of `heads`, which are four lower-case letters each.
inline bool is_plain(std::string_view line, std::string_view heads) {
  const size_t first = line.find_first_not_of(' ');
  if (first == 0 || first == line.npos || line.size() < first + 4 || line[first] <= '*')
    return false;
  int words = 0, controls = 0;
  for (size_t k = first; k < line.size(); ++k) {
    words += (line[k] > ' ') & (line[k - 1] == ' ');
    controls += line[k] < ' ';
  }
  char head[4];
  for (int k = 0; k < 4; ++k) head[k] = char(line[first + k] | ' ');
  for (size_t k = 0; k < heads.size(); k += 4)
    if (heads.substr(k, 4) == std::string_view(head, 4)) return false;
  return (words == 3 || words == 5) && !controls;
}

// In ASCII text that starts and ends with a newline, the newline before each line that is not
// plain.
inline std::vector<int64_t> doubtful_lines(std::string_view text, std::string_view heads) {
  std::vector<int64_t> found;
  for (size_t start = 0, end; (end = text.find('\n', start + 1)) != text.npos; start = end)
    if (!is_plain(text.substr(start + 1, end - start - 1), heads)) found.push_back(int64_t(start));
  return found;
}

}  // namespace lpwarm
