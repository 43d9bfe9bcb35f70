// NumPy arrays at the border. Sizes and indices are checked here, so that no loop has to.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "common/common.h"

namespace lpwarm {

namespace nb = nanobind;

template <class T>
using In = nb::ndarray<const T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
template <class T>
using Table = nb::ndarray<const T, nb::ndim<2>, nb::c_contig, nb::device::cpu>;
template <class T>
using Out = nb::ndarray<nb::numpy, T, nb::ndim<1>>;

inline void require(bool holds, const char* message) {
  if (!holds) throw std::invalid_argument(message);
}

template <class T>
const T* sized(const In<T>& array, size_t size) {
  require(array.size() == size, "an array has the wrong size");
  return array.data();
}

template <class T>
std::vector<T> copied(const In<T>& array, size_t size) {
  const T* data = sized(array, size);
  return {data, data + size};
}

template <class T>
Out<T> to_numpy(std::vector<T> values) {
  auto* owned = new std::vector<T>(std::move(values));
  nb::capsule owner(owned, [](void* p) noexcept { delete static_cast<std::vector<T>*>(p); });
  return Out<T>(owned->data(), {owned->size()}, owner);
}

template <class Work>
auto without_gil(Work work) {
  nb::gil_scoped_release released;
  return work();
}

// These two run at each call of a kernel, so they have no early exit, and are vectorised.
inline bool never_falls(const Index* numbers, size_t count) {
  Index falls = 0;
  for (size_t k = 1; k < count; ++k) falls |= numbers[k] < numbers[k - 1];
  return !falls;
}

inline bool are_below(const Index* indices, size_t count, Index limit) {
  Index strays = 0;
  for (size_t k = 0; k < count; ++k) strays |= (indices[k] < 0) | (indices[k] >= limit);
  return !strays;
}

// Holds the three arrays of a compressed matrix alive, and gives a view of them.
struct Sparse {
  In<Index> start, index;
  In<double> value;
  Index width;

  Sparse(In<Index> start_, In<Index> index_, In<double> value_, Index width_)
      : start(start_), index(index_), value(value_), width(width_) {
    const Index *s = start.data(), *i = index.data();
    const size_t entries = index.size(), most = std::numeric_limits<Index>::max();
    require(entries <= most && start.size() + std::max(width, 0) <= most + 1,
            "a sparse matrix is too large for 32-bit indices");
    require(width >= 0 && start.size() > 0 && s[0] == 0 && size_t(s[lines()]) == entries &&
                entries == value.size() && never_falls(s, start.size()),
            "the starts of a sparse matrix do not fit its entries");
    require(are_below(i, entries, width), "a sparse index is out of range");
  }

  Index lines() const { return Index(start.size()) - 1; }
  Compressed view() const { return {lines(), start.data(), index.data(), value.data()}; }
};

}  // namespace lpwarm
