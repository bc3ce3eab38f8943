using SlamBench.RfmSlam;

namespace SlamBench.Tests;

public class JointEstimatorTests
{
    /// <summary>Section IV-C word for word: build R_γ, invert it densely, and solve.</summary>
    [Theory]
    [InlineData(0, 15)]
    [InlineData(100, 4)]
    public void Equals_the_papers_dense_formula(int maxEdgesPerPose, int headingBlocks) => Property.ForSeeds(3, random =>
    {
        using var scope = Workspace.Open();
        var (dataset, _) = Worlds.Mixed(random, poseCount: 15, noise: 2);
        var features = new RelativeFeatures(dataset);
        var rotations = new RelativeRotations(dataset, features, maxEdgesPerPose);
        var pattern = new JointPattern(dataset, features, new(dataset, rotations.Edges));
        Assert.Equal(headingBlocks, pattern.Headings.BlockCount);
        var headings = HeadingOptimizer.Optimize(rotations, pattern, default);
        double[] theta = [.. headings.Values.Span.ToArray().Select(heading => heading.Radians)];
        int poses = dataset.PoseCount, points = 2 * (poses + dataset.LandmarkCount);
        (int Pose, int Target, Point2 Seen, Matrix Covariance)[] rows =
        [
            .. dataset.PoseEdges.Select(e => (e.From, e.To, e.Motion.Position, Dense.Rotation(e.Motion.Theta) * Dense.Of(e.Information).Inverse().SubMatrix(0, 2, 0, 2) * Dense.Rotation(-e.Motion.Theta))),
            .. features.All.Span.ToArray().Select(f => (f.Pose, poses + f.Landmark, f.Position, Dense.Of(f.Covariance))),
        ];

        // The first heading is known, so γ and the unknowns leave it out.
        var size = 2 * rows.Length + poses - 1;
        Matrix design = Matrix.Build.Dense(size, points + poses - 1), jacobian = Matrix.Build.DenseIdentity(size), noise = Matrix.Build.Dense(size, size);
        var gamma = Vector.Build.Dense([.. rows.SelectMany(row => Dense.Rotation(theta[row.Pose]) * Dense.Of(row.Seen)), .. theta.Skip(1)]);
        foreach (var (i, (pose, target, seen, covariance)) in rows.Index())
        {
            design.AddAt(2 * i, 2 * target, Matrix.Build.DenseIdentity(2));
            design.AddAt(2 * i, 2 * pose, -Matrix.Build.DenseIdentity(2));
            noise.AddAt(2 * i, 2 * i, covariance);
            jacobian.SetSubMatrix(2 * i, 2 * i, Dense.Rotation(theta[pose]));
            if (pose > 0)
            {
                jacobian.AddAt(2 * i, 2 * rows.Length + pose - 1, (Dense.Rotation(theta[pose] + Math.PI / 2) * Dense.Of(seen)).ToColumnMatrix());
            }
        }

        var incidence = Matrix.Build.DenseOfRowVectors(rotations.Edges.Span.ToArray().Select(e => Vector.Build.Dense(poses - 1, k => k + 1 == e.To ? 1 : k + 1 == e.From ? -1 : 0) / Math.Sqrt(e.Variance)));
        noise.AddAt(2 * rows.Length, 2 * rows.Length, (incidence.Transpose() * incidence).Inverse());
        design.AddAt(2 * rows.Length, points, Matrix.Build.DenseIdentity(poses - 1));
        var information = (jacobian * noise * jacobian.Transpose()).Inverse();
        var expectedCovariance = Dense.InverseWithout(design.Transpose() * information * design, [0, 1]);
        var expected = expectedCovariance * design.Transpose() * information * gamma;
        var misfit = gamma - design * expected;

        var joint = new JointEstimator(dataset, features, rotations.Edges, pattern);
        var result = joint.Solve(headings);

        var origin = dataset.Anchor.Value.Position;
        var found = result.Estimate!.Poses.Select(pose => pose.Position).Concat(result.Estimate.Landmarks).SelectMany(point => Dense.Of(point - origin));
        Near.Equal(expected.SubVector(0, points), Vector.Build.Dense([.. found]), 1e-8);
        Assert.All(result.Estimate.Poses.Skip(1), (pose, i) => Assert.Equal(0, Angle.Wrap(pose.Theta - expected[points + i]), 1e-8));
        Near.Equal(misfit * information * misfit, result.Cost, 1e-6);
        Assert.All(joint.Covariances()!.Poses.Skip(1), (covariance, i) =>
        {
            int[] at = [2 * i + 2, 2 * i + 3, points + i];
            Near.Equal(Matrix.Build.Dense(3, 3, (r, c) => expectedCovariance[at[r], at[c]]), Dense.Of(covariance), 1e-7);
        });
    });
}
