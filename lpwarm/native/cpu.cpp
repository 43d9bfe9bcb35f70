// A module that only says whether this CPU can run the second build of the kernels.
#include <nanobind/nanobind.h>

#ifdef _MSC_VER
#include <intrin.h>

static bool has_avx2() {
  int basic[4], extended[4];
  __cpuid(basic, 1);
  __cpuidex(extended, 7, 0);
  const bool has_fma = basic[2] >> 12 & 1, tells_state = basic[2] >> 27 & 1;
  return has_fma && tells_state && (_xgetbv(0) & 6) == 6 && (extended[1] >> 5 & 1);
}
#else
static bool has_avx2() { return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"); }
#endif

NB_MODULE(_cpu, module) { module.def("has_avx2", &has_avx2); }
