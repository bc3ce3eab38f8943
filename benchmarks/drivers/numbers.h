// Reading the numbers of a line, for every driver.
#pragma once
#include <Eigen/Dense>
#include <cstdio>
#include <istream>
#include <string>

// A descent ends at a step that changes chi2 by less than this share, or after so many steps.
constexpr double kTolerance = 1e-7;
constexpr int kMostSteps = 100;

[[noreturn]] inline void Fail(const std::string& cause) {
  std::fprintf(stderr, "%s\n", cause.c_str());
  std::exit(2);
}

template <int N>
Eigen::Matrix<double, N, 1> ReadVector(std::istream& fields) {
  Eigen::Matrix<double, N, 1> v;
  for (int i = 0; i < N; i++) fields >> v[i];
  if (!fields) Fail("a line has too few numbers");
  return v;
}

// Reads an upper triangle row by row.
template <int N>
Eigen::Matrix<double, N, N> ReadInformation(std::istream& fields, bool is_covariance) {
  const auto numbers = ReadVector<N*(N + 1) / 2>(fields);
  Eigen::Matrix<double, N, N> m;
  for (int i = 0, at = 0; i < N; i++)
    for (int j = i; j < N; j++) m(i, j) = m(j, i) = numbers[at++];
  return is_covariance ? m.inverse().eval() : m;
}

// R with R'R the information, which may be singular.
template <class Matrix>
Matrix RootOf(const Matrix& information) {
  const Eigen::SelfAdjointEigenSolver<Matrix> eigen(information);
  return eigen.eigenvalues().cwiseMax(0).cwiseSqrt().asDiagonal() * eigen.eigenvectors().transpose();
}
