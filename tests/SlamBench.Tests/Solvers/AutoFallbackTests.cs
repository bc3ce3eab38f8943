using SlamBench.Solvers;

namespace SlamBench.Tests;

/// <summary>
/// Each row is a graph on which <c>auto</c> ends at least 1% above the minimum nearest the truth if the part that the
/// row names is switched off. They come of a search over seeds, which a change to the seeds or the descent may call for
/// again: on a few such graphs in a hundred, the whole of <c>auto</c> misses that minimum too.
/// </summary>
public class AutoFallbackTests
{
    [Theory]
    [InlineData("the chordal seed of rotations alone", 76, 30, 8, 0, 0.8)]
    [InlineData("the chordal seed with translations", 10, 30, 8, 0, 0.5)]
    [InlineData("the chordal seed with sightings", 8, 12, 0, 4, 0.8)]
    [InlineData("the doubt of a distorted relaxation", 35, 30, 8, 0, 0.5)]
    [InlineData("RFM without sightings", 210, 20, 4, 0, 0.5)]
    [InlineData("RFM with sightings", 12, 12, 0, 4, 0.8)]
    [InlineData("dead reckoning", 28, 20, 0, 7, 0.5)]
    [InlineData("the brief lifting", 141, 20, 0, 7, 0.8)]
    [InlineData("the thorough lifting", 149, 12, 0, 4, 0.8)]
    [InlineData("a second thorough lifting", 71, 20, 4, 0, 0.8)]
    [InlineData("patience with a lifted seed", 23, 20, 0, 7, 0.8)]
    [InlineData("following the best seed to its end", 66, 30, 8, 0, 0.8)]
    public void In_space_it_needs(string part, int seed, int poses, int loops, int landmarks, double radians)
    {
        var (dataset, truth) = Tangles.InSpace(seed, poses, loops, landmarks, radians);
        AssertReaches(dataset, truth, part);
    }

    [Theory]
    [InlineData("the spectral seed", 5, 12, 3, 0, 0.8)]
    [InlineData("the doubt of an uneven eigenvector", 72, 20, 4, 0, 0.8)]
    [InlineData("the doubt of an unfinished descent", 107, 12, 0, 4, 0.8)]
    [InlineData("RFM with sightings", 48, 8, 0, 3, 1)]
    [InlineData("RFM without sightings", 243, 40, 8, 0, 0.7)]
    [InlineData("dead reckoning", 293, 12, 3, 0, 0.8)]
    [InlineData("the brief lifting", 119, 20, 0, 7, 0.8)]
    [InlineData("the thorough lifting", 37, 40, 0, 14, 1)]
    [InlineData("the direction of negative curvature", 234, 20, 0, 7, 1)]
    public void In_the_plane_it_needs(string part, int seed, int poses, int loops, int landmarks, double radians)
    {
        var (dataset, truth) = Tangles.Planar(seed, poses, loops, landmarks, radians);
        AssertReaches(dataset, truth, part);
    }

    [Fact]
    public void In_space_a_second_descent_stops_on_entering_the_basin_of_the_first()
    {
        var (dataset, truth) = Tangles.InSpace(seed: 11, poses: 30, loops: 15, landmarks: 0, radians: 0.5);

        // Following it to its end makes 43.
        Assert.InRange(SolverCatalog.Find("auto").Solve(dataset).Factorizations, 1, 35);
        AssertReaches(dataset, truth, "only two seeds");
    }

    private static void AssertReaches(FactorGraph dataset, IEstimate truth, string part)
    {
        var best = LocalMinimum.Near(dataset, truth, new() { MaxIterations = 300 }).Cost;

        var found = dataset.Chi2(SolverCatalog.Find("auto").Solve(dataset).Answer!);

        Assert.True(found <= best * (1 + 1e-4), Invariant($"chi2 is {found}, not {best}; this graph needs {part}"));
    }
}
