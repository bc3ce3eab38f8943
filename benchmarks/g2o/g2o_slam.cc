// Planar and 3D SLAM on g2o's own types, whose errors are SlamBench's. See ../drivers/trial.h for the command line.
//
// A setting is Levenberg-Marquardt (lm) or Gauss-Newton (gn), and a linear solver. "init" is g2o's spanning tree.
// A "2d" setting, for planar pose graphs with "init", is Gauss-Newton after g2o's linear solve for the headings instead.
// The time is that of ordering, analysis and descent on one thread, without reading or building the graph.
#include <g2o/core/block_solver.h>
#include <g2o/core/hyper_graph_action.h>
#include <g2o/core/optimization_algorithm_gauss_newton.h>
#include <g2o/core/optimization_algorithm_levenberg.h>
#include <g2o/solvers/eigen/linear_solver_eigen.h>
#include <g2o/types/slam2d/types_slam2d.h>
#include <g2o/types/slam3d/types_slam3d.h>
#ifdef G2O_HAVE_CHOLMOD
#include <g2o/solvers/cholmod/linear_solver_cholmod.h>
#endif
#ifdef G2O_HAVE_CSPARSE
#include <g2o/solvers/csparse/linear_solver_csparse.h>
#include <g2o/solvers/slam2d_linear/solver_slam2d_linear.h>
#endif

#include "../drivers/trial.h"

namespace {

struct Planar {
  using Pose = g2o::VertexSE2;
  using Landmark = g2o::VertexPointXY;
  using Edge = g2o::EdgeSE2;
  using Sighting = g2o::EdgeSE2PointXY;
  using PoseBlocks = g2o::BlockSolver_3_2;
};

struct Spatial {
  using Pose = g2o::VertexSE3;
  using Landmark = g2o::VertexPointXYZ;
  using Edge = g2o::EdgeSE3;
  using Sighting = g2o::EdgeSE3PointXYZ;
  using PoseBlocks = g2o::BlockSolver_6_3;
};

// g2o itself runs a given number of steps.
struct StopAtSmallGain : g2o::HyperGraphAction {
  StopAtSmallGain(g2o::SparseOptimizer& optimizer, double most_seconds)
      : optimizer(optimizer), most_seconds(most_seconds) {}
  HyperGraphAction* operator()(const g2o::HyperGraph*, Parameters*) override {
    optimizer.computeActiveErrors();
    const double before = std::exchange(chi2, optimizer.activeChi2());
    has_converged = std::abs(before - chi2) <= kTolerance * chi2;
    is_late = watch.Seconds() > most_seconds;
    stops = has_converged || is_late;
    return this;
  }
  g2o::SparseOptimizer& optimizer;
  const double most_seconds;
  const Stopwatch watch;
  double chi2 = INFINITY;
  bool has_converged = false, is_late = false, stops = false;
};

template <class Blocks>
g2o::OptimizationAlgorithm* Algorithm(const std::string& setting) {
  using Block = typename Blocks::PoseMatrixType;
  std::unique_ptr<g2o::LinearSolverCCS<Block>> linear;
  const std::string library = setting.substr(3);
#ifdef G2O_HAVE_CHOLMOD
  if (library == "cholmod") linear = std::make_unique<g2o::LinearSolverCholmod<Block>>();
#endif
#ifdef G2O_HAVE_CSPARSE
  if (library == "csparse") linear = std::make_unique<g2o::LinearSolverCSparse<Block>>();
#endif
  if (library == "eigen") linear = std::make_unique<g2o::LinearSolverEigen<Block>>();
  linear->setBlockOrdering(true);
  linear->setWriteDebug(false);
  auto blocks = std::make_unique<Blocks>(std::move(linear));
#ifdef G2O_HAVE_CSPARSE
  if (setting[0] == '2') return new g2o::SolverSLAM2DLinear(std::move(blocks));
#endif
  if (setting[0] == 'g') return new g2o::OptimizationAlgorithmGaussNewton(std::move(blocks));

  // g2o's own first damping takes tens of steps to fall to where these graphs need it.
  auto* levenberg = new g2o::OptimizationAlgorithmLevenberg(std::move(blocks));
  levenberg->setUserLambdaInit(1e-8);
  levenberg->setMaxTrialsAfterFailure(20);
  return levenberg;
}

// Poses and landmarks are numbered apart, since a file may give them the same ids.
template <class Vertex>
std::map<long, Vertex*> AddVertices(g2o::SparseOptimizer& optimizer, const std::map<long, Eigen::VectorXd>& values) {
  std::map<long, Vertex*> vertices;
  for (const auto& [id, value] : values) {
    auto* vertex = vertices[id] = new Vertex;
    vertex->setId(optimizer.vertices().size());
    vertex->setEstimateData(value.data());
    optimizer.addVertex(vertex);
  }
  return vertices;
}

template <class Edge>
void AddEdge(g2o::SparseOptimizer& optimizer, const Measurement& z, g2o::HyperGraph::Vertex* from,
             g2o::HyperGraph::Vertex* to) {
  auto* edge = new Edge;
  edge->setVertex(0, from);
  edge->setVertex(1, to);
  edge->setMeasurementData(z.value.data());
  edge->setInformation(z.information);
  if (edge->numParameters() > 0) edge->setParameterId(0, 0);
  if (!optimizer.addEdge(edge)) Fail("g2o refused an edge");
}

template <class Space>
Outcome SolveIn(const Graph& graph, const std::string& setting, bool initializes, double most_seconds) {
  const bool solves_headings = setting[0] == '2';
  if (solves_headings && (!initializes || graph.is_spatial || !graph.sightings.empty() || graph.fixed.size() > 1)) return {};

  g2o::SparseOptimizer optimizer;
  optimizer.setAlgorithm(graph.sightings.empty() ? Algorithm<typename Space::PoseBlocks>(setting)
                                                 : Algorithm<g2o::BlockSolverX>(setting));
  auto* no_offset = new g2o::ParameterSE3Offset;
  no_offset->setId(0);
  optimizer.addParameter(no_offset);
  const auto poses = AddVertices<typename Space::Pose>(optimizer, graph.start.poses);
  const auto landmarks = AddVertices<typename Space::Landmark>(optimizer, graph.start.landmarks);
  for (const long id : graph.fixed) poses.count(id) ? poses.at(id)->setFixed(true) : landmarks.at(id)->setFixed(true);
  for (const auto& z : graph.edges) AddEdge<typename Space::Edge>(optimizer, z, poses.at(z.from), poses.at(z.to));
  for (const auto& z : graph.sightings)
    AddEdge<typename Space::Sighting>(optimizer, z, poses.at(z.from), landmarks.at(z.to));

  Outcome outcome;
  const Stopwatch watch;
  optimizer.initializeOptimization();
  if (initializes && !solves_headings) optimizer.computeInitialGuess();
  StopAtSmallGain stop(optimizer, most_seconds);
  optimizer.addPostIterationAction(&stop);
  optimizer.setForceStopFlag(&stop.stops);
  outcome.iterations = optimizer.optimize(kMostSteps);
  outcome.seconds = watch.Seconds();
  if (stop.is_late) return {};

  outcome.chi2 = stop.chi2;
  outcome.converged = stop.has_converged;
  outcome.estimate = graph.start;
  for (auto& [id, value] : outcome.estimate.poses) poses.at(id)->getEstimateData(value.data());
  for (auto& [id, value] : outcome.estimate.landmarks) landmarks.at(id)->getEstimateData(value.data());
  return outcome;
}

}  // namespace

int main(int argc, char** argv) {
  // The linear solvers all take the same steps, so one is given up when it falls behind another with the same method.
  std::map<char, double> fastest = {{'l', INFINITY}, {'g', INFINITY}, {'2', INFINITY}};
  const auto solve = [&](const Graph& graph, const std::string& setting, bool initializes) {
    double& most_seconds = fastest.at(setting[0]);
    const auto solve_in = graph.is_spatial ? SolveIn<Spatial> : SolveIn<Planar>;
    const Outcome outcome = solve_in(graph, setting, initializes, most_seconds);
    if (outcome.converged || outcome.iterations == kMostSteps) most_seconds = outcome.seconds;
    return outcome;
  };

  // CHOLMOD is first, since the others are far slower on large 3D graphs.
  std::vector<std::string> settings = {"lm-eigen", "gn-eigen"};
#ifdef G2O_HAVE_CHOLMOD
  settings.insert(settings.begin(), {"lm-cholmod", "gn-cholmod"});
#endif
#ifdef G2O_HAVE_CSPARSE
  settings.insert(settings.end(), {"lm-csparse", "gn-csparse", "2d-csparse", "2d-eigen"});
#endif
  return RunDriver(argc, argv, settings, {}, solve);
}
