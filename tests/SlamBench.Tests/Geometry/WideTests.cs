using System.Runtime.Intrinsics;
using CsCheck;

namespace SlamBench.Tests;

/// <summary>Stored baselines rest on the plain types' bits, so nothing here has a tolerance.</summary>
public class WideTests
{
    private static readonly Gen<double> Rare = Gen.OneOfConst(0, -0.0, 1, -1, 0.125, 0.375, Math.PI, -Math.PI / 2, 1e5, 1e-320, -1e300, double.PositiveInfinity, double.NaN);

    private static readonly Gen<double[]> Four = Gen.Frequency((12, Gen.Double[-7, 7]), (2, Gen.Double[-1.2e5, 1.2e5]), (1, Rare)).Array[Wide.Count];

    [Fact]
    public void Sine_cosine_and_wrapping_agree_to_the_bit() => Property.ForAll(Four, 10_000, angles =>
    {
        var turns = ElementaryWide.SinCos(Vector256.Create(angles));
        AssertBits(lane => Elementary.SinCos(angles[lane]).Sin, turns.Sin);
        AssertBits(lane => Elementary.SinCos(angles[lane]).Cos, turns.Cos);
        AssertBits(lane => Angle.Wrap(angles[lane]), ElementaryWide.Wrap(Vector256.Create(angles)));
    });

    [Fact]
    public void Directions_agree_to_the_bit() => Property.ForAll(Gen.Select(Four, Four, Gen.Bool), 10_000, drawn =>
    {
        var (x, y) = (drawn.Item3 ? Array.ConvertAll(drawn.Item1, value => 50 + value) : drawn.Item1, drawn.Item2);
        AssertBits(lane => Angle.Of(new(x[lane], y[lane])), ElementaryWide.AngleOf(new(Vector256.Create(x), Vector256.Create(y))));
    });

    [Fact]
    public void Each_share_of_chi2_has_the_bits_of_plain_arithmetic() => Property.ForSeeds(40, random =>
    {
        var dataset = random.Next(4) == 0 ? Worlds.Simulated("laps:100", run: random.Next(1, 99)) : Worlds.Mixed(random, poseCount: random.Next(6, 15), noise: 4).Dataset;
        var at = DeadReckoning.Of(dataset);
        double[] expected =
        [
            .. dataset.PoseEdges.Select(edge =>
            {
                var seen = new Pose2(at.Poses[edge.From].ToLocal(at.Poses[edge.To].Position), at.Poses[edge.To].Theta - at.Poses[edge.From].Theta);
                var error = edge.Motion.Between(seen);
                return edge.Information.Quadratic(new(error.Position, error.Theta));
            }),
            .. dataset.Sightings.Select(one => one.Cartesian.Information.Quadratic(at.Poses[one.Pose].ToLocal(at.Landmarks[one.Landmark]) - one.Cartesian.Position)),
        ];

        Assert.Equal(expected, dataset.Graph.Terms(at));
    });

    private static void AssertBits(Func<int, double> expected, Vector256<double> actual)
    {
        Assert.Equal(Enumerable.Range(0, Wide.Count).Select(lane => Bits(expected(lane))), Enumerable.Range(0, Wide.Count).Select(lane => Bits(actual[lane])));

        static long Bits(double value) => BitConverter.DoubleToInt64Bits(double.IsNaN(value) ? double.NaN : value);
    }
}
