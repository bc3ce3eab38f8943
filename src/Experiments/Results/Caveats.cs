using SlamBench.Contestants;
using SlamBench.Grid;
using SlamBench.Problems;
using SlamBench.Scoring;

namespace SlamBench.Results;

/// <summary>Why a folder's numbers may not mean what they seem to. The report and the gate both tell of them.</summary>
internal static class Caveats
{
    public const string LooseThreshold = "the folder's failure threshold does not follow the size of the map, "
        + "so a run that is far out may count as recovered; run it again with --fresh";

    /// <summary>Those that bear on the runs of these solvers.</summary>
    public static IEnumerable<string> Of(ResultSet results, IEnumerable<string> solvers)
    {
        if (results.Manifest.Grid.Maps.Any(HasLooseThreshold))
        {
            yield return LooseThreshold;
        }

        foreach (var solver in solvers)
        {
            RunRecord[] runs = [.. results.Records.Where(run => run.Solver == solver)];
            if (runs.Count(run => IsUnexamined(results.Manifest, run)) is > 0 and var unexamined)
            {
                yield return Invariant($"{unexamined} of {runs.Length} runs of '{solver}' were stored without the ")
                    + "rounding and held columns, so few digits count against them and a moved frame goes unseen; "
                    + "run the grid again with --fresh";
            }

            if (runs.Count(run => run.HasTooFewDigits) is > 0 and var rounded)
            {
                yield return Invariant($"in {rounded} of {runs.Length} runs of '{solver}', ")
                    + $"{OutputRounding.TooFewDigits}, as rounding adds more to chi2 than is allowed for; "
                    + OutputRounding.Remedy;
            }
        }
    }

    /// <summary>Without the map's extent, the threshold rests on stated noise, which may be far too high.</summary>
    public static bool HasLooseThreshold(MapEntry map) =>
        map is { IsAgainstOptimum: true, Extent: null, FailureThreshold: null };

    /// <summary>Whether a program's row was stored with no look at its digits or its held vertices.</summary>
    public static bool IsUnexamined(Manifest manifest, RunRecord run) =>
        run is { IsSolved: true, Chi2: not null, Chi2Rounding: null, HeldPosition: null }
        && manifest.SolverOf(run.Solver).Kind == SolverKind.External;
}
