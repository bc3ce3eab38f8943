// The command line of the g2o and GTSAM drivers:
//
//   DRIVER IN OUT.g2o [SETTING ...] [init]
//
// Given several settings, or "best" for all, it solves with each and reports the fastest of those that come near the
// lowest chi2. "init" replaces the file's guess by the library's own initialisation, whose time counts.
#pragma once
#include <algorithm>
#include <chrono>
#include <functional>

#include "graph.h"

struct Outcome {
  Vertices estimate;
  double chi2 = INFINITY, seconds = 0;
  int iterations = 0;
  bool converged = false;
  std::string setting;
};

class Stopwatch {
 public:
  double Seconds() const { return std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count(); }

 private:
  const std::chrono::steady_clock::time_point began = std::chrono::steady_clock::now();
};

using Solve = std::function<Outcome(const Graph&, const std::string& setting, bool initializes)>;

// The first of the usual settings is the default. "best" does not try the special ones.
inline int RunDriver(int argc, char** argv, const std::vector<std::string>& usual,
                     const std::vector<std::string>& special, const Solve& solve) {
  std::string usage = std::string("usage: ") + argv[0] + " IN OUT.g2o [best";
  std::vector<std::string> known = usual;
  known.insert(known.end(), special.begin(), special.end());
  for (const auto& setting : known) usage += "|" + setting;
  usage += " ...] [init]";
  if (argc < 3) Fail(usage);

  std::vector<std::string> settings;
  bool initializes = false;
  for (const std::string& word : std::vector<std::string>(argv + 3, argv + argc)) {
    if (word == "init") initializes = true;
    else if (word == "best") settings = usual;
    else if (std::count(known.begin(), known.end(), word)) settings.push_back(word);
    else Fail(usage);
  }
  if (settings.empty()) settings = {usual[0]};

  const Graph graph = ReadGraph(argv[1]);
  std::vector<Outcome> outcomes;
  double lowest = INFINITY;
  for (const auto& setting : settings) {
    outcomes.push_back(solve(graph, setting, initializes));
    outcomes.back().setting = setting;
    lowest = std::fmin(lowest, outcomes.back().chi2);
  }
  if (!std::isfinite(lowest)) Fail("no setting gave an estimate");

  // Half of what SlamBench allows a run that reaches the optimum.
  const double near = 1.0005 * lowest + 1e-12;
  const Outcome* best = nullptr;
  for (const auto& outcome : outcomes)
    if (outcome.chi2 <= near && (!best || outcome.seconds < best->seconds)) best = &outcome;

  WriteEstimate(argv[2], best->estimate, graph.is_spatial);
  std::printf(R"({"chi2": %.12g, "iterations": %d, "converged": %s, "seconds": %.6f, "setting": "%s"})" "\n", best->chi2,
              best->iterations, best->converged ? "true" : "false", best->seconds, best->setting.c_str());
  return 0;
}
