// Dense vector arithmetic, and BLAS for dense matrices.
#pragma once

#include <algorithm>
#include <cmath>

#include "common/blas.h"
#include "common/common.h"

namespace lpwarm {

// By value, since a loop with std::max's references is not vectorised.
inline double larger(double a, double b) { return a < b ? b : a; }
inline double smaller(double a, double b) { return b < a ? b : a; }

// For a caller that is vectorised itself.
inline double inner(Index size, const double* a, const double* b) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (Index k = 0; k < size; ++k) sum += a[k] * b[k];
  return sum;
}

LPWARM_VECTORISED inline double dot(Index size, const double* a, const double* b) {
  return inner(size, a, b);
}

// out += factor · in
LPWARM_VECTORISED inline void add(Index size, double factor, const double* in, double* out) {
#pragma omp simd
  for (Index k = 0; k < size; ++k) out[k] += factor * in[k];
}

inline double dot(const Vector& a, const Vector& b) {
  return dot(Index(a.size()), a.data(), b.data());
}

// a += factor · b
inline void add(Vector& a, double factor, const Vector& b) {
  add(Index(a.size()), factor, b.data(), a.data());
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

// A row-major matrix that someone else owns. It has at least one row and one column.
struct Dense {
  Index rows, columns;
  const double* entry;

  // out = M v
  void times(const double* v, double* out) const { call("T", 1, v, 0, out); }
  // out −= Mᵀ v
  void subtract_transposed(const double* v, double* out) const { call("N", -1, v, 1, out); }

 private:
  void call(const char* form, double alpha, const double* v, double beta, double* out) const {
    blas::dgemv(form, columns, rows, alpha, entry, columns, v, 1, beta, out, 1);
  }
};

}  // namespace lpwarm
