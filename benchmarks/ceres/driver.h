// What a Ceres driver needs besides its residuals: the solver's settings, and timing.
#pragma once

#include <ceres/ceres.h>

#include <Eigen/Dense>
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <istream>
#include <string>
#include <vector>

#include "../drivers/numbers.h"

template <int Rows, int Columns>
using Jacobian = Eigen::Map<Eigen::Matrix<double, Rows, Columns, Eigen::RowMajor>>;

template <int N>
Eigen::Matrix<double, N, N> ReadRoot(std::istream& fields, bool is_covariance) {
  return RootOf(ReadInformation<N>(fields, is_covariance));
}

// Odometry is trusted. The width is that of Ceres's own examples.
inline ceres::LossFunction* Loss(bool cauchy, long from, long to) { return cauchy && std::labs(to - from) > 1 ? new ceres::CauchyLoss(1) : nullptr; }

inline ceres::Problem::Options Unchecked() {
  ceres::Problem::Options options;
  options.disable_all_safety_checks = true;
  return options;
}

inline ceres::Solver::Summary Minimize(ceres::Problem& problem, ceres::SparseLinearAlgebraLibraryType library) {
  ceres::Solver::Options options;
  options.linear_solver_type = ceres::SPARSE_NORMAL_CHOLESKY;
  options.sparse_linear_algebra_library_type = library;
  options.initial_trust_region_radius = 1e12;
  options.max_num_iterations = kMostSteps;
  options.function_tolerance = kTolerance;
  options.logging_type = ceres::SILENT;
  ceres::Solver::Summary summary;
  ceres::Solve(options, &problem, &summary);
  return summary;
}

// The median time of a successful step. The first one, which includes the analysis, counts only if it is the only one.
inline double StepSeconds(const ceres::Solver::Summary& summary) {
  std::vector<double> seconds;
  for (const auto& step : summary.iterations)
    if (step.iteration > 1 && step.step_is_successful) seconds.push_back(step.iteration_time_in_seconds);
  std::sort(seconds.begin(), seconds.end());
  return seconds.empty() ? summary.minimizer_time_in_seconds : seconds[seconds.size() / 2];
}

// Solves several times, each after an untimed reset, and returns the JSON line.
template <class Reset, class Solve>
std::string Timed(int repeats, Reset reset, Solve solve) {
  ceres::Solver::Summary summary;
  std::vector<double> seconds(std::max(1, repeats));
  for (double& elapsed : seconds) {
    reset();
    summary = solve();
    elapsed = summary.total_time_in_seconds;
  }

  std::sort(seconds.begin(), seconds.end());
  char line[256];
  std::snprintf(line, sizeof line, R"({"chi2": %.12g, "iterations": %zu, "converged": %s, "seconds": %.6f, "step_seconds": %.6f})", 2 * summary.final_cost,
                summary.iterations.size() - 1, summary.termination_type == ceres::CONVERGENCE ? "true" : "false", seconds[seconds.size() / 2], StepSeconds(summary));
  return line;
}
