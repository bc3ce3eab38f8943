// 3D SLAM on Ceres, set up for speed: analytic Jacobians, sparse Cholesky, one thread.
//
//   ceres_slam3 IN.g2o OUT.g2o [suitesparse|eigen] [repeats] [cauchy]
//
// IN is what SlamBench gives an external solver in 3D, and the errors are g2o's. "cauchy" puts a Cauchy loss on the loop
// closures. Prints one JSON line whose "seconds" is the median time of the solve, without reading or building the problem.
#include <fstream>
#include <map>
#include <sstream>

#include "driver.h"

namespace {

using Eigen::Matrix3d, Eigen::Quaterniond, Eigen::Vector3d;
using Vector6d = Eigen::Matrix<double, 6, 1>;

// x y z qx qy qz qw.
using Pose = Eigen::Matrix<double, 7, 1>;
using PoseView = Eigen::Map<const Pose>;

Quaterniond RotationOf(const double* pose) { return Eigen::Map<const Quaterniond>(pose + 3); }

Matrix3d Cross(const Vector3d& v) { return (Matrix3d() << 0, -v.z(), v.y(), v.z(), 0, -v.x(), -v.y(), v.x(), 0).finished(); }

// A step is a shift and a turn on the world's axes. The costs give their Jacobians for that step in their first six
// columns, so that no time goes on the chain rule through the quaternion.
struct WorldSteps : ceres::Manifold {
  int AmbientSize() const override { return 7; }
  int TangentSize() const override { return 6; }
  bool Plus(const double* x, const double* step, double* moved) const override {
    const Eigen::Map<const Vector3d> turn(step + 3);
    const Quaterniond turned = turn.norm() > 0 ? Eigen::AngleAxisd(turn.norm(), turn.normalized()) * RotationOf(x) : RotationOf(x);
    Eigen::Map<Pose>{moved} << PoseView(x).head<3>() + Eigen::Map<const Vector3d>(step), turned.normalized().coeffs();
    return true;
  }
  bool PlusJacobian(const double*, double* J) const override {
    Jacobian<7, 6>{J}.setIdentity();
    return true;
  }
  bool Minus(const double*, const double*, double*) const override { return false; }
  bool MinusJacobian(const double*, double*) const override { return false; }
};

struct Edge { long from, to; Pose motion; Eigen::Matrix<double, 6, 6> root; };
struct Point { long pose, landmark; Vector3d position; Matrix3d root; };

struct EdgeCost : ceres::SizedCostFunction<6, 7, 7> {
  explicit EdgeCost(const Edge& z) : z(z) {}
  bool Evaluate(double const* const* p, double* r, double** J) const override {
    const Quaterniond measured = RotationOf(z.motion.data()), back = (RotationOf(p[0]) * measured).conjugate();
    const Vector3d lever = PoseView(p[1]).head<3>() - PoseView(p[0]).head<3>();
    Quaterniond slip = back * RotationOf(p[1]);
    if (slip.w() < 0) slip.coeffs() *= -1;
    Eigen::Map<Vector6d>{r} = z.root * (Vector6d() << back * lever - measured.conjugate() * z.motion.head<3>().eval(), slip.vec()).finished();
    if (!J) return true;
    const Matrix3d axes = back.toRotationMatrix();
    const Eigen::Matrix<double, 6, 3> shift = z.root.leftCols<3>() * axes;
    const Eigen::Matrix<double, 6, 3> turn = z.root.rightCols<3>() * (0.5 * (slip.w() * Matrix3d::Identity() - Cross(slip.vec())) * axes);
    if (J[0]) Jacobian<6, 7>{J[0]} << -shift, shift * Cross(lever) - turn, Vector6d::Zero();
    if (J[1]) Jacobian<6, 7>{J[1]} << shift, turn, Vector6d::Zero();
    return true;
  }
  const Edge& z;
};

struct PointCost : ceres::SizedCostFunction<3, 7, 3> {
  explicit PointCost(const Point& z) : z(z) {}
  bool Evaluate(double const* const* p, double* r, double** J) const override {
    const Vector3d lever = Eigen::Map<const Vector3d>(p[1]) - PoseView(p[0]).head<3>();
    const Matrix3d shift = z.root * RotationOf(p[0]).conjugate().toRotationMatrix();
    Eigen::Map<Vector3d>{r} = shift * lever - z.root * z.position;
    if (J && J[0]) Jacobian<3, 7>{J[0]} << -shift, shift * Cross(lever), Vector3d::Zero();
    if (J && J[1]) Jacobian<3, 3>{J[1]} = shift;
    return true;
  }
  const Point& z;
};

struct State {
  std::map<long, Pose> poses;
  std::map<long, Vector3d> landmarks;
};

struct Graph {
  State start;
  std::vector<Edge> edges;
  std::vector<Point> points;
  std::vector<long> fixed;
};

Graph Read(std::istream& in) {
  Graph graph;
  for (std::string line, tag; std::getline(in, line);) {
    std::istringstream fields(line);
    long a, b, offset;
    if (!(fields >> tag >> a) || tag[0] == '#') continue;
    if (tag == "VERTEX_SE3:QUAT") {
      graph.start.poses[a] = ReadVector<7>(fields);
    } else if (tag == "VERTEX_TRACKXYZ") {
      graph.start.landmarks[a] = ReadVector<3>(fields);
    } else if (tag == "FIX") {
      graph.fixed.push_back(a);
    } else if (tag == "EDGE_SE3:QUAT" && fields >> b) {
      graph.edges.push_back({a, b, ReadVector<7>(fields), ReadRoot<6>(fields, false)});
    } else if (tag == "EDGE_SE3_TRACKXYZ" && fields >> b >> offset) {
      graph.points.push_back({a, b, ReadVector<3>(fields), ReadRoot<3>(fields, false)});
    } else if (tag == "EDGE_SE3_PRIOR" && ReadVector<29>(fields).tail<21>().isZero(0)) {
      // A prior with no information is meant for g2o, and changes nothing.
    } else if (tag != "PARAMS_SE3OFFSET" || ReadVector<7>(fields) != Pose::Unit(6)) {
      Fail("cannot read " + tag);
    }
  }

  if (graph.start.poses.empty()) Fail("no pose vertices");
  if (graph.fixed.empty()) graph.fixed.push_back(graph.start.poses.begin()->first);
  return graph;
}

ceres::Solver::Summary Solve(const Graph& graph, State& state, ceres::SparseLinearAlgebraLibraryType library, bool cauchy) {
  ceres::Problem problem(Unchecked());
  const auto pose = [&](long id) { return state.poses.at(id).data(); };
  const auto landmark = [&](long id) { return state.landmarks.at(id).data(); };
  auto* steps = new WorldSteps;
  for (auto& [id, value] : state.poses) problem.AddParameterBlock(value.data(), 7, steps);
  for (const auto& z : graph.edges) problem.AddResidualBlock(new EdgeCost(z), Loss(cauchy, z.from, z.to), pose(z.from), pose(z.to));
  for (const auto& z : graph.points) problem.AddResidualBlock(new PointCost(z), nullptr, pose(z.pose), landmark(z.landmark));
  for (const long id : graph.fixed) problem.SetParameterBlockConstant(state.poses.count(id) ? pose(id) : landmark(id));
  return Minimize(problem, library);
}

}  // namespace

int main(int argc, char** argv) {
  std::ifstream in(argc >= 3 ? argv[1] : "");
  if (!in) Fail("usage: ceres_slam3 IN.g2o OUT.g2o [suitesparse|eigen] [repeats] [cauchy]");
  const Graph graph = Read(in);
  const auto library = argc > 3 && std::string(argv[3]) == "eigen" ? ceres::EIGEN_SPARSE : ceres::SUITE_SPARSE;

  State state;
  const std::string report = Timed(argc > 4 ? std::atoi(argv[4]) : 1, [&] { state = graph.start; }, [&] { return Solve(graph, state, library, argc > 5); });

  std::ofstream out(argv[2]);
  const Eigen::IOFormat row(17, Eigen::DontAlignCols, " ", " ");
  for (const auto& [id, p] : state.poses) out << "VERTEX_SE3:QUAT " << id << ' ' << p.format(row) << '\n';
  for (const auto& [id, p] : state.landmarks) out << "VERTEX_TRACKXYZ " << id << ' ' << p.format(row) << '\n';
  if (!out.flush()) Fail(std::string("cannot write ") + argv[2]);
  std::puts(report.c_str());
}
