// Dense vector arithmetic, and BLAS for dense matrices.
#pragma once

#include <algorithm>
#include <cmath>

#include "common.h"

namespace lpwarm {

LPWARM_VECTORISED inline double dot(const Vector& a, const Vector& b) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (size_t k = 0; k < a.size(); ++k) sum += a[k] * b[k];
  return sum;
}

// a += factor · b
LPWARM_VECTORISED inline void add(Vector& a, double factor, const Vector& b) {
#pragma omp simd
  for (size_t k = 0; k < a.size(); ++k) a[k] += factor * b[k];
}

LPWARM_VECTORISED inline void scale(Vector& a, double factor) {
  for (double& entry : a) entry *= factor;
}

inline double norm(const Vector& a) { return std::sqrt(dot(a, a)); }

// Scales a to unit length, or to zero if it is no longer than `shortest`. Says if it was longer.
inline bool normalise(Vector& a, double shortest) {
  const double length = norm(a);
  scale(a, length > shortest ? 1 / length : 0);
  return length > shortest;
}

// SciPy's dgemv, found when the module loads. So we link no BLAS of our own.
inline void (*dgemv)(const char*, const int*, const int*, const double*, const double*, const int*,
                     const double*, const int*, const double*, double*, const int*) = nullptr;

// A row-major matrix that someone else owns. It has at least one row and one column.
struct Dense {
  int rows, columns;
  const double* entry;

  // out = M v
  void times(const double* v, double* out) const { call("T", 1, v, 0, out); }
  // out −= Mᵀ v
  void subtract_transposed(const double* v, double* out) const { call("N", -1, v, 1, out); }

 private:
  void call(const char* form, double alpha, const double* v, double beta, double* out) const {
    const int stride = 1;
    dgemv(form, &columns, &rows, &alpha, entry, &columns, v, &stride, &beta, out, &stride);
  }
};

}  // namespace lpwarm
