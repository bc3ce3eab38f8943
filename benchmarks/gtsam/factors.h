// Factors with g2o's errors, which are SlamBench's. GTSAM's BetweenFactor has another error in space, and by default
// leaves a term out of its Jacobian, so it ends beside the minimum of chi2.
#pragma once
#include <gtsam/geometry/Pose2.h>
#include <gtsam/geometry/Pose3.h>
#include <gtsam/nonlinear/NonlinearFactor.h>

// The error of an edge from its slip, Z^-1 Xi^-1 Xj, and its Jacobian for a step on the slip's own axes.
inline gtsam::Vector3 ErrorOf(const gtsam::Pose2& slip, gtsam::Matrix3& jacobian) {
  jacobian.setIdentity();
  jacobian.topLeftCorner<2, 2>() = slip.rotation().matrix();
  return {slip.x(), slip.y(), slip.theta()};
}

// The error has the translation first, and GTSAM's step the turn.
inline gtsam::Vector6 ErrorOf(const gtsam::Pose3& slip, gtsam::Matrix6& jacobian) {
  auto turn = slip.rotation().toQuaternion();
  if (turn.w() < 0) turn.coeffs() *= -1;
  jacobian.setZero();
  jacobian.topRightCorner<3, 3>() = slip.rotation().matrix();
  jacobian.bottomLeftCorner<3, 3>() = 0.5 * (turn.w() * gtsam::I_3x3 + gtsam::skewSymmetric(turn.vec()));
  return (gtsam::Vector6() << slip.translation(), turn.vec()).finished();
}

template <class Pose>
class EdgeFactor : public gtsam::NoiseModelFactorN<Pose, Pose> {
 public:
  EdgeFactor(gtsam::Key from, gtsam::Key to, const Pose& motion, const gtsam::SharedNoiseModel& noise)
      : gtsam::NoiseModelFactorN<Pose, Pose>(noise, from, to), back(motion.inverse()) {}

  gtsam::Vector evaluateError(const Pose& from, const Pose& to, gtsam::Matrix* of_from,
                              gtsam::Matrix* of_to) const override {
    const Pose motion = from.between(to);
    typename Pose::Jacobian jacobian;
    const auto error = ErrorOf(back * motion, jacobian);
    if (of_from) *of_from = -jacobian * motion.inverse().AdjointMap();
    if (of_to) *of_to = jacobian;
    return error;
  }

 private:
  const Pose back;
};

template <class Pose, class Point = typename Pose::Translation>
class SightingFactor : public gtsam::NoiseModelFactorN<Pose, Point> {
 public:
  SightingFactor(gtsam::Key pose, gtsam::Key landmark, const Point& seen, const gtsam::SharedNoiseModel& noise)
      : gtsam::NoiseModelFactorN<Pose, Point>(noise, pose, landmark), seen(seen) {}

  gtsam::Vector evaluateError(const Pose& pose, const Point& landmark, gtsam::Matrix* of_pose,
                              gtsam::Matrix* of_landmark) const override {
    return pose.transformTo(landmark, of_pose, of_landmark) - seen;
  }

 private:
  const Point seen;
};
