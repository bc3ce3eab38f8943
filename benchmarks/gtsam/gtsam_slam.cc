// Planar and 3D SLAM on GTSAM 4.3. See ../drivers/trial.h for the command line.
//
// A setting is Levenberg-Marquardt (lm) or Gauss-Newton (gn), and an ordering. "init" is GTSAM's LAGO in the plane and
// its chordal relaxation in space, on the pose edges. "paper" is the baseline of the RFM-SLAM paper instead: GTSAM's
// own factors on the bearings and ranges of a .graph file, with the authors' settings.
// The time is that of ordering and descent, without reading or building the graph.
#include <gtsam/inference/Symbol.h>
#include <gtsam/nonlinear/GaussNewtonOptimizer.h>
#include <gtsam/nonlinear/LevenbergMarquardtOptimizer.h>
#include <gtsam/sam/BearingRangeFactor.h>
#include <gtsam/slam/BetweenFactor.h>
#include <gtsam/slam/InitializePose3.h>
#include <gtsam/slam/lago.h>

#include "../drivers/trial.h"
#include "factors.h"

namespace {

using gtsam::NonlinearFactorGraph, gtsam::Pose2, gtsam::Pose3, gtsam::Values;
using gtsam::symbol_shorthand::L;
namespace noise = gtsam::noiseModel;

// GTSAM has no fixed vertices, and its hard constraints would make it factorise by QR.
constexpr double kHoldSigma = 1e-6;

Pose2 PoseOf(const Eigen::VectorXd& v, Pose2) { return {v[0], v[1], v[2]}; }

Pose3 PoseOf(const Eigen::VectorXd& v, Pose3) { return {gtsam::Rot3(Eigen::Quaterniond(v.data() + 3)), v.head<3>()}; }

Eigen::VectorXd NumbersOf(const Pose2& pose) { return Eigen::Vector3d(pose.x(), pose.y(), pose.theta()); }

Eigen::VectorXd NumbersOf(const Pose3& pose) {
  return (Eigen::VectorXd(7) << pose.translation(), pose.rotation().toQuaternion().coeffs()).finished();
}

gtsam::SharedNoiseModel NoiseOf(const Eigen::MatrixXd& information) {
  if (information.isDiagonal(0) && information.diagonal().minCoeff() > 0)
    return noise::Diagonal::Precisions(information.diagonal());
  return noise::Gaussian::SqrtInformation(RootOf(information), false);
}

// For GTSAM's initialisers, which need diagonal noise on the whole angle, in space with the turn first.
gtsam::SharedNoiseModel SeedNoiseOf(const Eigen::MatrixXd& information) {
  const Eigen::VectorXd own = information.diagonal().cwiseMax(1e-9 * information.trace());
  if (own.size() == 3) return noise::Diagonal::Precisions(own);
  return noise::Diagonal::Precisions((gtsam::Vector6() << own.tail<3>() / 4, own.head<3>()).finished());
}

// LAGO's tree along the odometry does not reach across a gap, and its other tree is slow to make.
Values Initialize(const NonlinearFactorGraph& edges, Pose2) {
  try {
    return gtsam::lago::initialize(edges);
  } catch (const std::out_of_range&) {
    return gtsam::lago::initialize(edges, /* useOdometricPath = */ false);
  }
}

Values Initialize(const NonlinearFactorGraph& edges, Pose3) { return gtsam::InitializePose3::initialize(edges); }

template <class Pose>
class Problem {
  using Point = typename Pose::Translation;

 public:
  Problem(const Graph& graph, bool is_paper) : graph(graph) {
    for (const auto& pose : graph.start.poses) places.emplace(pose.first, places.size());
    for (const long id : graph.fixed) Hold(id);
    for (const auto& z : graph.edges) {
      const Pose motion = PoseOf(z.value, Pose());
      for_seed.emplace_shared<gtsam::BetweenFactor<Pose>>(X(z.from), X(z.to), motion, SeedNoiseOf(z.information));
      if (is_paper) factors.emplace_shared<gtsam::BetweenFactor<Pose>>(X(z.from), X(z.to), motion, NoiseOf(z.information));
      else factors.emplace_shared<EdgeFactor<Pose>>(X(z.from), X(z.to), motion, NoiseOf(z.information));
    }

    if (is_paper) {
      for (const auto& z : graph.bearing_ranges)
        factors.emplace_shared<gtsam::BearingRangeFactor<Pose2, gtsam::Point2>>(
            X(z.pose), L(z.landmark), gtsam::Rot2(z.bearing), z.range,
            noise::Diagonal::Sigmas(gtsam::Vector2(z.bearing_sigma, z.range_sigma)));
    } else {
      for (const auto& z : graph.sightings)
        factors.emplace_shared<SightingFactor<Pose>>(X(z.from), L(z.to), Point(z.value), NoiseOf(z.information));
    }
  }

  Values Given() const {
    Values values;
    for (const auto& [id, value] : graph.start.poses) values.insert(X(id), PoseOf(value, Pose()));
    for (const auto& [id, value] : graph.start.landmarks) values.insert(L(id), Point(value));
    return values;
  }

  Values Initialized() const {
    Values values = Initialize(for_seed, Pose());
    for (const auto& z : graph.sightings)
      if (!values.exists(L(z.to))) values.insert(L(z.to), values.at<Pose>(X(z.from)).transformFrom(Point(z.value)));
    return values;
  }

  Vertices VerticesOf(const Values& values) const {
    Vertices vertices = graph.start;
    for (auto& [id, value] : vertices.poses) value = NumbersOf(values.at<Pose>(X(id)));
    for (auto& [id, value] : vertices.landmarks) value = values.at<Point>(L(id));
    return vertices;
  }

  NonlinearFactorGraph factors;

 private:
  // LAGO finds the odometry by keys that differ by one.
  gtsam::Key X(long pose) const { return places.at(pose); }

  void Hold(long id) {
    if (!graph.start.poses.count(id)) {
      const Point value = graph.start.landmarks.at(id);
      factors.addPrior(L(id), value, noise::Isotropic::Sigma(value.size(), kHoldSigma));
      return;
    }

    const auto tight = noise::Isotropic::Sigma(Pose::dimension, kHoldSigma);
    factors.addPrior(X(id), PoseOf(graph.start.poses.at(id), Pose()), tight);
    for_seed.push_back(factors.back());
  }

  const Graph& graph;
  std::map<long, gtsam::Key> places;
  NonlinearFactorGraph for_seed;
};

std::unique_ptr<gtsam::NonlinearOptimizer> Optimizer(const NonlinearFactorGraph& factors, const Values& start,
                                                     const std::string& setting) {
  gtsam::LevenbergMarquardtParams params;
  params.maxIterations = kMostSteps;
  if (setting == "paper") {
    params.relativeErrorTol = params.absoluteErrorTol = 1e-12;
  } else {
    params.relativeErrorTol = kTolerance;
    params.absoluteErrorTol = 0;
    params.lambdaInitial = 1e-10;
    params.orderingType = setting.substr(3) == "metis" ? gtsam::Ordering::METIS : gtsam::Ordering::COLAMD;
  }
  if (setting[0] != 'g') return std::make_unique<gtsam::LevenbergMarquardtOptimizer>(factors, start, params);

  gtsam::GaussNewtonParams undamped;
  static_cast<gtsam::NonlinearOptimizerParams&>(undamped) = params;
  return std::make_unique<gtsam::GaussNewtonOptimizer>(factors, start, undamped);
}

// GTSAM's own loop ends Gauss-Newton at the first step uphill, although the next often more than makes up for it.
const Values& TakeEveryStep(gtsam::NonlinearOptimizer& optimizer) {
  double before;
  do {
    before = optimizer.error();
    optimizer.iterate();
  } while (std::abs(before - optimizer.error()) > kTolerance * optimizer.error() && optimizer.iterations() < kMostSteps);
  return optimizer.values();
}

template <class Pose>
Outcome SolveIn(const Graph& graph, const std::string& setting, bool initializes) {
  const bool is_paper = setting == "paper";
  if (is_paper && (graph.is_spatial || graph.bearing_ranges.size() != graph.sightings.size()))
    Fail("the paper's baseline takes planar odometry and BR lines only");

  const Problem<Pose> problem(graph, is_paper);
  const Values given = problem.Given();
  Outcome outcome;
  try {
    const Stopwatch watch;
    const auto optimizer = initializes ? Optimizer(problem.factors, problem.Initialized(), setting)
                                       : Optimizer(problem.factors, given, setting);
    const Values& found = setting[0] == 'g' ? TakeEveryStep(*optimizer) : optimizer->optimize();
    outcome.seconds = watch.Seconds();
    outcome.estimate = problem.VerticesOf(found);
    outcome.chi2 = 2 * optimizer->error();
    outcome.iterations = optimizer->iterations();
    outcome.converged = outcome.iterations < kMostSteps;
  } catch (const std::exception& e) {
    std::fprintf(stderr, "%s: %s\n", setting.c_str(), e.what());
  }
  return outcome;
}

}  // namespace

int main(int argc, char** argv) {
  const auto solve = [](const Graph& graph, const std::string& setting, bool initializes) {
    return (graph.is_spatial ? SolveIn<Pose3> : SolveIn<Pose2>)(graph, setting, initializes);
  };
  return RunDriver(argc, argv, {"lm-colamd", "lm-metis", "gn-colamd", "gn-metis"}, {"paper"}, solve);
}
