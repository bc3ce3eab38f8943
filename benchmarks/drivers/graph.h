// The file that SlamBench gives an external solver, planar or 3D, and the estimate that it expects back.
#pragma once
#include <fstream>
#include <map>
#include <set>
#include <sstream>
#include <vector>

#include "numbers.h"

// A planar pose is x y theta, and one in space x y z qx qy qz qw.
struct Vertices {
  std::map<long, Eigen::VectorXd> poses, landmarks;
};

// The information is on g2o's error.
struct Measurement {
  long from, to;
  Eigen::VectorXd value;
  Eigen::MatrixXd information;
};

struct BearingRange {
  long pose, landmark;
  double bearing, range, bearing_sigma, range_sigma;
};

struct Graph {
  bool is_spatial = false;
  Vertices start;
  std::set<long> fixed;
  std::vector<Measurement> edges, sightings;

  // Each is also among the sightings, with the information of SlamBench's smooth residual.
  std::vector<BearingRange> bearing_ranges;
};

inline Measurement Smooth(const BearingRange& z) {
  const Eigen::Matrix2d turn = Eigen::Rotation2Dd(z.bearing).toRotationMatrix();
  const Eigen::Vector2d sigmas(z.range_sigma, z.bearing_sigma * std::hypot(z.range, z.range_sigma));
  const Eigen::Matrix2d root = sigmas.cwiseInverse().asDiagonal() * turn.transpose();
  return {z.pose, z.landmark, turn.col(0) * z.range, root.transpose() * root};
}

inline Eigen::VectorXd ToWorld(const Eigen::VectorXd& pose, const Eigen::VectorXd& point) {
  if (pose.size() == 3) return pose.head<2>() + Eigen::Rotation2Dd(pose[2]) * Eigen::Vector2d(point);
  return pose.head<3>() + Eigen::Quaterniond(pose.data() + 3) * Eigen::Vector3d(point);
}

// Puts each landmark that has no value at its first sighting.
inline void PlaceLandmarks(const Graph& graph, Vertices& vertices) {
  for (const auto& z : graph.sightings)
    if (!vertices.landmarks.count(z.to)) vertices.landmarks[z.to] = ToWorld(vertices.poses.at(z.from), z.value);
}

inline Eigen::VectorXd ReadPose3(std::istream& fields) {
  auto pose = ReadVector<7>(fields);
  pose.tail<4>().normalize();
  return pose;
}

// Returns false for a record that the drivers do not know.
inline bool ReadRecord(const std::string& tag, long a, std::istream& fields, Graph& graph) {
  long b, offset;
  if (tag == "VERTEX_SE2" || tag == "VERTEX2") {
    graph.start.poses[a] = ReadVector<3>(fields);
  } else if (tag == "VERTEX_SE3:QUAT") {
    graph.start.poses[a] = ReadPose3(fields);
    graph.is_spatial = true;
  } else if (tag == "VERTEX_XY") {
    graph.start.landmarks[a] = ReadVector<2>(fields);
  } else if (tag == "VERTEX_TRACKXYZ") {
    graph.start.landmarks[a] = ReadVector<3>(fields);
  } else if (tag == "FIX") {
    graph.fixed.insert(a);
  } else if ((tag == "EDGE_SE2" || tag == "EDGE2") && fields >> b) {
    graph.edges.push_back({a, b, ReadVector<3>(fields), ReadInformation<3>(fields, tag == "EDGE2")});
  } else if ((tag == "EDGE_SE2_XY" || tag == "LANDMARK") && fields >> b) {
    graph.sightings.push_back({a, b, ReadVector<2>(fields), ReadInformation<2>(fields, tag == "LANDMARK")});
  } else if (tag == "BR" && fields >> b) {
    const auto v = ReadVector<4>(fields);
    graph.bearing_ranges.push_back({a, b, v[0], v[1], v[2], v[3]});
    graph.sightings.push_back(Smooth(graph.bearing_ranges.back()));
  } else if (tag == "EDGE_SE3:QUAT" && fields >> b) {
    graph.edges.push_back({a, b, ReadPose3(fields), ReadInformation<6>(fields, false)});
  } else if (tag == "EDGE_SE3_TRACKXYZ" && fields >> b >> offset) {
    graph.sightings.push_back({a, b, ReadVector<3>(fields), ReadInformation<3>(fields, false)});
  } else {
    // SlamBench adds a prior with no information, and an offset that is none, for g2o's own program.
    return (tag == "EDGE_PRIOR_SE2" && ReadVector<9>(fields).tail<6>().isZero(0))
        || (tag == "EDGE_SE3_PRIOR" && ReadVector<29>(fields).tail<21>().isZero(0))
        || (tag == "PARAMS_SE3OFFSET" && ReadVector<7>(fields) == Eigen::Matrix<double, 7, 1>::Unit(6));
  }
  return true;
}

// With no FIX, the first pose is held.
inline Graph ReadGraph(const std::string& path) {
  std::ifstream in(path);
  if (!in) Fail("cannot read " + path);
  Graph graph;
  int number = 0;
  for (std::string line, tag; std::getline(in, line);) {
    number++;
    std::istringstream fields(line);
    if (!(fields >> tag) || tag[0] == '#') continue;
    long first;
    if (!(fields >> first) || !ReadRecord(tag, first, fields, graph))
      Fail(path + ": line " + std::to_string(number) + ": this driver cannot use " + tag);
  }

  if (graph.start.poses.empty()) Fail(path + " has no pose vertices");
  if (graph.fixed.empty()) graph.fixed.insert(graph.start.poses.begin()->first);
  PlaceLandmarks(graph, graph.start);
  return graph;
}

inline void WriteEstimate(const std::string& path, const Vertices& estimate, bool is_spatial) {
  std::ofstream out(path);
  const Eigen::IOFormat row(17, Eigen::DontAlignCols, " ", " ");
  for (const auto& [id, value] : estimate.poses)
    out << (is_spatial ? "VERTEX_SE3:QUAT " : "VERTEX_SE2 ") << id << ' ' << value.format(row) << '\n';
  for (const auto& [id, value] : estimate.landmarks)
    out << (is_spatial ? "VERTEX_TRACKXYZ " : "VERTEX_XY ") << id << ' ' << value.format(row) << '\n';
  if (!out.flush()) Fail("cannot write " + path);
}
