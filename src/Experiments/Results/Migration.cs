using SlamBench.Grid;
using SlamBench.Problems;

namespace SlamBench.Results;

/// <summary>Fills in what a stored manifest does not say and its defaults would get wrong.</summary>
internal static class Migration
{
    /// <summary>
    /// Tells, for each dataset with outliers, whether its errors are from a truth or from its clean optimum.
    /// </summary>
    public static Manifest WithErrorsNamed(Manifest manifest, IEnumerable<RunRecord> records)
    {
        if (manifest.Grid is not { Noise: [0], Outliers: not [0] })
        {
            return manifest;
        }

        var maps = manifest.Grid.Maps
            .Select(map => map with { ErrorsFromOptimum = map.ErrorsFromOptimum ?? !ShowsTruth(map) });
        return manifest with { Grid = manifest.Grid with { Maps = [.. maps] } };

        // A truth in a file of its own adds a second digest to the fingerprint. One in the graph's file shows only by a
        // NEES.
        bool ShowsTruth(MapEntry map) =>
            (map.Fingerprint.Split('+') is [var digest, var next, ..] && next.Length == digest.Length)
            || records.Any(record => record.Map == map.Label && record.Nees is not null);
    }
}
