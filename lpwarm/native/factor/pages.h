// Memory for an array that is large, and is read far and wide.
#pragma once

#include <cstdint>
#include <memory>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace lpwarm {

// Not initialised. Large pages spare the processor most look-ups of addresses.
inline std::unique_ptr<double[]> in_large_pages(size_t size) {
  std::unique_ptr<double[]> array(new double[size]);
#ifdef MADV_HUGEPAGE
  constexpr uintptr_t page = 2 << 20;
  const uintptr_t first = (uintptr_t(array.get()) + page - 1) / page * page;
  const uintptr_t end = uintptr_t(array.get() + size) / page * page;
  if (first < end) madvise(reinterpret_cast<void*>(first), end - first, MADV_HUGEPAGE);
#endif
  return array;
}

}  // namespace lpwarm
