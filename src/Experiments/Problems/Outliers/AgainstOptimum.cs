using System.Globalization;

namespace SlamBench.Problems;

/// <summary>
/// A recorded graph that is to get outliers. If it has no truth, errors are measured from its optimum without them.
/// </summary>
internal sealed class AgainstOptimum(RecordedFile recorded) : IProblem
{
    public MapEntry Entry => recorded.Description.HasTruth
        ? recorded.Entry with { ErrorsFromOptimum = false }
        : recorded.Entry with { HasTruth = true, ErrorsFromOptimum = true, Extent = ExtentOf(recorded.Optimum) };

    public MapEntry Description => recorded.Description;

    public IEnumerable<string> Inputs => recorded.Inputs;

    /// <summary>Wrong ids take true sightings away, so each run with sightings has its own reference.</summary>
    public Instance Draw(long seed, NoiseLevels levels, int run)
    {
        var instance = recorded.Draw(seed, levels, run);
        return instance with
        {
            Truth = instance.Truth ?? new(recorded.Optimum) { IsOptimum = true },
            ReferenceStart = recorded.Dataset.LandmarkCount > 0 ? recorded.Optimum : null,
        };
    }

    public Instance? Exact(NoiseLevels levels) => recorded.Exact(levels);

    /// <summary>To two digits, so that it does not move with the optimum's last bits.</summary>
    private static double ExtentOf(IEstimate optimum)
    {
        var positions = optimum.InSpace.Poses.Select(pose => pose.Position).ToList();
        var sides = Enumerable.Range(0, 3)
            .Select(axis => positions.Max(at => at[axis]) - positions.Min(at => at[axis]));

        // A robot that only turns on the spot still gets a threshold.
        const double LeastMetres = 1;
        return double.Parse(Invariant($"{Math.Max(sides.Max(), LeastMetres):G2}"), CultureInfo.InvariantCulture);
    }
}
