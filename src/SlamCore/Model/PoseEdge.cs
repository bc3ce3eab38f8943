namespace SlamBench.Model;

/// <summary>A measured motion between two poses: odometry or a loop closure.</summary>
/// <param name="From">The index in <see cref="Dataset.PoseIds"/> of the pose in whose frame the motion is given.</param>
/// <param name="To">The index of the pose that the motion leads to.</param>
/// <param name="Motion">The measurement Z.</param>
/// <param name="Information">The inverse covariance of the error Z⁻¹ Xi⁻¹ Xj, as in g2o.</param>
public readonly record struct PoseEdge(int From, int To, Pose2 Motion, Symmetric3x3 Information)
{
    internal int Other(int pose) => pose == From ? To : From;
}
