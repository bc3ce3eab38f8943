using SlamBench.Contestants;
using SlamBench.Grid;
using SlamBench.Results;

namespace SlamBench.Gates;

/// <summary>
/// Compares a candidate's results with a baseline's, run by run on identical data, and holds them to limits.
/// </summary>
internal static class Gate
{
    /// <summary>Holds each of the baseline's solvers, or those that are named, to its own earlier results.</summary>
    /// <exception cref="InputException">The folders cannot be paired.</exception>
    public static GateOutcome Compare(
        ResultSet baseline, ResultSet candidate, GateConfig config, IReadOnlyList<string>? only = null)
    {
        string[] solvers = [.. only?.Distinct() ?? baseline.SolverNames];
        RequireSolvers(baseline, solvers);
        RequireComparable(baseline, candidate, solvers);
        RequireWhole(baseline);
        RequireWhole(candidate);

        // Only one of the two may know a threshold that fits the map.
        var candidateKnowsExtent = candidate.Manifest.Grid.Maps.Any(map => map.Extent is not null);
        var judge = candidateKnowsExtent ? candidate.Manifest : baseline.Manifest;
        baseline = baseline.JudgedLike(judge);
        candidate = candidate.JudgedLike(judge);

        Comparison[] comparisons =
            [.. solvers.Select(solver => new Comparison((baseline, solver), (candidate, solver), config))];
        string[] limited = only is null ? [.. solvers.Union(candidate.SolverNames)] : solvers;
        var copies = comparisons.Where(one => one.HasSameMeasurements);
        var copied = string.Join(", ", copies.Select(one => $"'{one.Solver}'"));
        string[] warnings = copied.Length == 0
            ? []
            : [$"both folders hold the very same measurements of {copied}, times included, so no change was tested"];
        var notes = FolderNotes(baseline, candidate, solvers, isLimited: only is null && config.HasLimits);
        return Outcome(candidate, limited, comparisons, config, notes, [.. warnings, .. CaveatsOf(baseline, solvers)]);
    }

    /// <summary>Holds each of a folder's solvers, or those that are named, to the limits alone.</summary>
    /// <exception cref="InputException">
    /// The folder is unfinished, or there is no limit, so that anything would pass.
    /// </exception>
    public static GateOutcome Limit(ResultSet results, GateConfig config, IReadOnlyList<string>? only = null)
    {
        string[] solvers = [.. only?.Distinct() ?? results.SolverNames];
        RequireSolvers(results, solvers);
        RequireWhole(results);
        if (!config.HasLimits)
        {
            throw new InputException(
                "one folder is held to limits alone, and none is set: give --config a file with any of "
                + "max_unsolved, max_catastrophic, max_chi2_gap, max_rmse and max_seconds. "
                + "To compare, name two folders, or --pair OLD,NEW");
        }

        return Outcome(results, solvers, [], config, [], []);
    }

    /// <summary>Holds one solver to another that took turns with it in the same grid.</summary>
    /// <exception cref="InputException">The folder is unfinished, or does not have the two.</exception>
    public static GateOutcome Pair(ResultSet results, string old, string @new, GateConfig config)
    {
        RequireSolvers(results, [old, @new]);
        if (old == @new)
        {
            throw new InputException($"a pair needs two solvers, but '{old}' is named twice");
        }

        RequireWhole(results);
        var before = results.Manifest.SolverOf(old);
        var after = results.Manifest.SolverOf(@new);
        var apart = before.Round == after.Round
            ? ""
            : " They joined the folder at different times and did not take turns, so their times are calibrated.";
        var isSameBuild = before.Command is not null && before.Command == after.Command;
        string[] warnings = isSameBuild ? [$"'{old}' and '{@new}' are the same command, so no change was tested"] : [];
        var comparison = new Comparison((results, old), (results, @new), config);
        string[] notes = [$"Solver '{@new}' is held to '{old}'.{apart}"];
        return Outcome(results, [@new], [comparison], config, notes, [.. warnings, .. CaveatsOf(results, [old])]);
    }

    private static GateOutcome Outcome(
        ResultSet candidate,
        string[] solvers,
        Comparison[] comparisons,
        GateConfig config,
        IEnumerable<string> notes,
        string[] warnings)
    {
        string[] compared = [.. comparisons.Select(one => one.Solver)];
        string[] alone = config.HasLimits ? [.. solvers.Except(compared)] : [];
        var caveats = CaveatsOf(candidate, [.. compared, .. alone]);
        var timeMayFail = config.FailOnTime || comparisons is [];
        string[] onTime = timeMayFail ? [] : ["Time is reported but does not fail this gate."];
        var hasProgram = solvers.Any(solver => candidate.Manifest.SolverOf(solver).Kind == SolverKind.External);
        Check[] checks = [.. solvers.SelectMany(ChecksOf)];
        return new(checks, [.. notes, .. comparisons.SelectMany(one => one.Notes()), .. onTime])
        {
            Warnings =
            [
                .. warnings.Union(caveats),
                .. alone.Select(solver => UnfinishedWarning(candidate, solver)).OfType<string>(),
                .. hasProgram ? candidate.Manifest.GuessWarnings() : [],
            ],
            Seconds = candidate.Records
                .GroupBy(run => run.Solver)
                .ToDictionary(runs => runs.Key, runs => runs.Sum(run => run.Seconds)),
        };

        IEnumerable<Check> ChecksOf(string solver)
        {
            var againstBaseline = comparisons.Where(one => one.Solver == solver).SelectMany(one => one.Checks);
            return againstBaseline.Concat(OutrightChecks(candidate, solver, config, isAlone: alone.Contains(solver)));
        }
    }

    /// <summary>The limits; and for a solver with no baseline, what a comparison would have watched.</summary>
    private static IEnumerable<Check> OutrightChecks(ResultSet results, string solver, GateConfig config, bool isAlone)
    {
        var runs = RunsOf(results, solver);
        Check[] basics = isAlone
            ? [OutcomeChecks.Convergence(runs), HeldCheck.Alone(runs, results.Manifest, config)]
            : [];
        return new LimitChecks(results, solver, config).All().Concat(basics)
            .Select(check => check.Concluded(results, solver, config));
    }

    /// <summary>Limits can be met by a solver that gave up, which nobody should learn by chance.</summary>
    private static string? UnfinishedWarning(ResultSet results, string solver) =>
        OutcomeChecks.Convergence(RunsOf(results, solver)) is { Verdict: not Verdict.Pass } check
            ? $"solver '{solver}': {check.Summary}"
            : null;

    private static RunRecord[] RunsOf(ResultSet results, string solver) =>
        [.. results.Records.Where(run => run.Solver == solver)];

    private static IEnumerable<string> CaveatsOf(ResultSet results, string[] solvers) =>
        Caveats.Of(results, solvers).Select(caveat => $"{results.Folder.Root}: {caveat}");

    private static void RequireSolvers(ResultSet results, string[] solvers)
    {
        if (solvers.DefaultIfEmpty("").Except(results.SolverNames).FirstOrDefault() is { } unknown)
        {
            var known = string.Join(", ", results.SolverNames);
            throw InputException.In(results.Folder.Root, $"has no solver '{unknown}'; its solvers are {known}");
        }
    }

    private static void RequireComparable(ResultSet baseline, ResultSet candidate, string[] solvers)
    {
        var missing = solvers.Except(candidate.SolverNames);
        var reason = baseline.Manifest.DataDifference(candidate.Manifest)
            ?? missing.Select(solver => $"the candidate has no runs of solver '{solver}'").FirstOrDefault();
        if (reason is not null)
        {
            throw new InputException($"cannot compare {baseline.Folder.Root} with {candidate.Folder.Root}: {reason}");
        }
    }

    private static void RequireWhole(ResultSet results)
    {
        if (results.Manifest.Shard is { Count: > 1 } shard)
        {
            throw new InputException(
                $"{results.Folder.Root} is only shard {shard}, so runs are missing; merge the shards first");
        }

        results.RequireFinished();
    }

    private static IEnumerable<string> FolderNotes(
        ResultSet baseline, ResultSet candidate, string[] solvers, bool isLimited)
    {
        foreach (var solver in candidate.SolverNames.Except(solvers))
        {
            var reason = baseline.SolverNames.Contains(solver) ? "was not named" : "is not in the baseline";
            var treatment = isLimited ? "was held to the limits alone" : "was not checked";
            yield return $"Solver '{solver}' {reason} and {treatment}.";
        }

        if (baseline.Manifest.Machine != candidate.Manifest.Machine)
        {
            yield return $"The machines differ ({baseline.Manifest.Machine} against {candidate.Manifest.Machine}); "
                + "times are compared through the calibration workload.";
        }
    }
}
