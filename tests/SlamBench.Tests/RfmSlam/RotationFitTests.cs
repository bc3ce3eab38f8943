using SlamBench.RfmSlam;

namespace SlamBench.Tests;

/// <summary>The O(n) fit against the paper's own equations, over all C(n,2) feature-to-feature vectors.</summary>
public class RotationFitTests
{
    [Fact]
    public void Equals_generalised_least_squares_on_all_feature_pairs() => Property.ForSeeds(25, random =>
    {
        var (fit, normal, rightSide) = Sample(random, random.Next(2, 7));
        var (angle, variance) = Project(normal.Solve(rightSide), normal.Inverse());

        Assert.Equal(0b1111u, fit.Solve(out var turns));
        Assert.Equal(angle, turns.Turn(2).Radians, 1e-8);
        Near.Equal(variance, turns.Variance(2), 1e-7);
    });

    [Fact]
    public void Fusing_odometry_is_the_limit_of_a_rank_one_covariance() => Property.ForSeeds(25, random =>
    {
        const double OdometryVariance = 4e-4;
        var (fit, normal, rightSide) = Sample(random, random.Next(2, 7));
        var odometry = Matrix.Build.DenseOfDiagonalArray([1e14, 1 / OdometryVariance]);
        var (angle, variance) = Project((normal + odometry).Solve(rightSide + odometry.Column(0)), (normal + odometry).Inverse());

        var fused = fit.SolveWithOdometry(OdometryVariance);

        Assert.Equal(angle, fused.Turn(0).Radians, 1e-8);
        Near.Equal(variance, fused.Variance(0), 1e-7);
    });

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void One_place_gives_no_direction(int landmarksThere)
    {
        var fit = default(RotationFit);
        var feature = FeatureWide.InAllLanes(new(3.1, 1.7), new(0.01, 0.002, 0.03));
        for (var i = 0; i < landmarksThere; i++)
        {
            fit.Add(feature, feature);
        }

        Assert.Equal(0u, fit.Solve(out _));
        Near.Equal(0.25, fit.SolveWithOdometry(0.25).Variance(0), 1e-9);
    }

    private static (RotationFit Fit, Matrix Normal, Vector RightSide) Sample(Random random, int n)
    {
        var fit = default(RotationFit);
        Matrix covariance = Matrix.Build.Dense(2 * n, 2 * n), design = Matrix.Build.Dense(2 * n, 2);
        var seen = Vector.Build.Dense(2 * n);
        for (var i = 0; i < n; i++)
        {
            var q = new Point2(8 * random.NextDouble(), 8 * random.NextDouble());
            var p = new Pose2(1, -2, 0.1).ToWorld(q) + new Point2(0.1 * random.NextDouble(), 0.1 * random.NextDouble());
            Symmetric2x2 rp = Covariance(), rq = Covariance();
            fit.Add(FeatureWide.InAllLanes(p, rp), FeatureWide.InAllLanes(q, rq));
            covariance.AddAt(2 * i, 2 * i, Dense.Of(rp) + Dense.Of(rq));
            design.AddAt(2 * i, 0, Matrix.Build.DenseOfArray(new[,] { { q.X, -q.Y }, { q.Y, q.X } }));
            seen.SetSubVector(2 * i, 2, Dense.Of(p));
        }

        var differences = Matrix.Build.DenseOfRowVectors(
            from i in Enumerable.Range(0, n)
            from j in Enumerable.Range(0, i)
            from axis in Enumerable.Range(0, 2)
            select Vector.Build.Dense(2 * n, k => k == 2 * i + axis ? 1 : k == 2 * j + axis ? -1 : 0));
        var weight = (differences * covariance * differences.Transpose()).PseudoInverse();
        var b = differences * design;
        return (fit, b.Transpose() * weight * b, b.Transpose() * weight * differences * seen);

        Symmetric2x2 Covariance() => Symmetric2x2.FromAxes(Rotation2.FromAngle(3 * random.NextDouble()), 0.0025, 0.001 + 0.01 * random.NextDouble());
    }

    private static (double Angle, double Variance) Project(Vector c, Matrix covariance)
    {
        var gradient = Vector.Build.Dense([-c[1], c[0]]) / (c * c);
        return (Math.Atan2(c[1], c[0]), gradient * covariance * gradient);
    }
}
