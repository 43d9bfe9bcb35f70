// Where the barrier method starts.
//
// Mehrotra (1992), "On the implementation of a primal-dual interior point method".
#pragma once

#include "barrier/iterate.h"

namespace lpwarm {

// Least-squares values and duals, shifted well inside their bounds. The equations must have been
// factorised with Θ = I. `v` and `y` are work space, as `Equations::solve` takes it.
inline void find_first_point(Iterate& point, Equations& equations, Vector& v, Vector& y,
                             Crew& crew) {
  const Entries& entries = equations.entries;
  const auto solve = [&](const Vector& r, const double* start) {
    for (const Block& block : entries.blocks) equations.pose(block, v, y, start);
    equations.solve(r, v, y, crew, [](const Block&) {});
  };
  for (size_t k = 0; k < entries.bound[0].size(); ++k)
    point.v[k] = std::max(entries.bound[0][k], 0.0);
  for (size_t k = 0; k < entries.bound[1].size(); ++k)
    point.v[k] = std::min(entries.bound[1][k], point.v[k]);
  v.assign(v.size(), 0.0);
  solve(entries.b, point.v.data());
  point.v = v;
  v = entries.c;
  solve(Vector(entries.nodes()), nullptr);
  std::copy_n(y.begin(), point.y.size(), point.y.begin());

  for (const int side : {0, 1}) {
    const double sign = side == 0 ? 1 : -1;
    for (size_t k = 0; k < point.g[side].size(); ++k) {
      point.g[side][k] = sign * (point.v[k] - entries.bound[side][k]);
      point.z[side][k] = -sign * v[k];  // v is Eᵀy − c.
    }
  }
  const auto shift = [](Vector* sides, double by) {
    double sum = 0;
    for (const int side : {0, 1})
      for (double& entry : sides[side]) sum += entry += by;
    return sum;
  };
  const auto make_positive = [&](Vector* sides) {
    double least = 0;
    for (const int side : {0, 1})
      for (const double entry : sides[side]) least = std::min(least, entry);
    return shift(sides, 1e-4 - 1.5 * least);
  };
  const double g_sum = make_positive(point.g), z_sum = make_positive(point.z);
  const double half = (dot(point.g[0], point.z[0]) + dot(point.g[1], point.z[1])) / 2;
  shift(point.g, half / z_sum);
  shift(point.z, half / g_sum);
  for (size_t k = 0; k < point.g[0].size(); ++k) point.v[k] = entries.bound[0][k] + point.g[0][k];
  point.measure(equations, crew, [](const Block&) {});
}

// Goes most of the way to the optimum of a related LP, given by the values and duals of [x; Ax].
// The values are within their bounds. The `share` of the point that stays keeps the pair inside.
inline void approach(Iterate& point, const Equations& equations, const double* values,
                     const double* duals, Index n, Index m, double share) {
  const Entries& entries = equations.entries;
  const auto blend = [=](double& own, double given) { own = share * own + (1 - share) * given; };
  for (Index i = 0; i < m; ++i) blend(point.y[entries.position[i]], duals[n + i]);
  Crew alone(1);
  point.measure(equations, alone, [&](const Block& block) {
    for (Index k = block.first; k < block.end; ++k) {
      const double v = entries.sign(k) * values[entries.origin[k]];
      const double z = entries.sign(k) * duals[entries.origin[k]];
      blend(point.v[k], v);
      for_sides(block, [&](auto side) {
        blend(point.g[side][k], std::max(side.sign * (v - entries.bound[side][k]), 0.0));
        blend(point.z[side][k], std::max(side.sign * z, 0.0));
      });
    }
  });
}

}  // namespace lpwarm
