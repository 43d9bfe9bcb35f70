// SciPy's BLAS, found when the module loads. So we link no BLAS of our own.
#pragma once

namespace lpwarm::blas {

using Flag = const char*;
using Int = const int*;
using Real = const double*;

inline void (*dgemv)(Flag, Int, Int, Real, Real, Int, Real, Int, Real, double*, Int);
inline void (*dgemm)(Flag, Flag, Int, Int, Int, Real, Real, Int, Real, Int, Real, double*, Int);
inline void (*dtrsm)(Flag, Flag, Flag, Flag, Int, Int, Real, Real, Int, double*, Int);

}  // namespace lpwarm::blas
