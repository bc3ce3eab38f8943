using MathNet.Numerics.Statistics;
using SlamBench.Contestants;
using SlamBench.Grid;
using SlamBench.Problems;
using SlamBench.Results;
using SlamBench.Scoring;

namespace SlamBench.Gates;

/// <summary>Holds one solver's runs to the limits that are set outright. These need no baseline.</summary>
internal sealed class LimitChecks(ResultSet results, string solver, GateConfig config)
{
    private readonly Manifest manifest = results.Manifest;
    private readonly RunRecord[] runs = [.. results.Records.Where(run => run.Solver == solver)];

    /// <exception cref="InputException">A limit is on something that no run of the folder measures.</exception>
    public IEnumerable<Check> All()
    {
        if (config.MaxUnsolved is { } unsolved)
        {
            yield return Counted("max_unsolved", unsolved, runs, run => !run.IsSolved, "are unsolved");
        }

        if (config.MaxCatastrophic is { } catastrophic)
        {
            yield return Catastrophic(catastrophic);
        }

        if (config.MaxChi2Gap is { } gap)
        {
            yield return Chi2Gap(gap);
        }

        if (config.MaxRmse is { } rmse)
        {
            yield return Rmse(rmse);
        }

        if (config.MaxSeconds is { } seconds)
        {
            yield return Seconds(seconds);
        }
    }

    private static string DescribeRmse(RunRecord run) => Invariant($"{run.RmsePosition:G6} m");

    private Check Catastrophic(int most)
    {
        const string Name = "max_catastrophic";
        var judged = Measured(Name, run => HasTruth(run) && HasThreshold(run), "a truth and a failure threshold");
        var check = Counted(Name, most, judged, run => run.IsFailure, "are catastrophic or unsolved");
        var isLoose = judged.Any(run => Caveats.HasLooseThreshold(manifest.MapOf(run.Map)));
        return check.Verdict == Verdict.Pass && isLoose
            ? Undecided(Name, $"{Caveats.LooseThreshold}, or set max_rmse instead")
            : check;
    }

    private Check Chi2Gap(double most)
    {
        const string Name = "max_chi2_gap";
        const string Needed = "a reference optimum, which reproduce --certify gives";
        var judged = Measured(Name, run => manifest.HasGapsOn(manifest.MapOf(run.Map)), Needed);
        return EachRun(Name, most, judged, JudgedGap, DescribeGap);
    }

    private Check Rmse(double most)
    {
        const string Name = "max_rmse";
        var judged = Measured(Name, HasTruth, "a truth");
        return EachRun(Name, most, judged, run => run.RmsePosition, DescribeRmse);
    }

    private bool HasTruth(RunRecord run) => manifest.MapOf(run.Map).HasTruth;

    private bool HasThreshold(RunRecord run) => manifest.ThresholdOf(run.Key.Cell) is not null;

    /// <summary>The catalogue's references have six digits, so a gap within their rounding is none.</summary>
    private double? JudgedGap(RunRecord run)
    {
        var isRounded = manifest.MapOf(run.Map).ReferenceFrom == MapEntry.FromCatalogue;
        return isRounded && run.GapBeforeRounding <= Score.SameOptimum ? 0 : run.GapBeforeRounding;
    }

    private string DescribeGap(RunRecord run)
    {
        var rounding = run switch
        {
            { Chi2GapRounding: > 0 } => Invariant($", and {run.Chi2Gap:G4} with the rounding of its output"),
            { HasTooFewDigits: true } => $", but {OutputRounding.TooFewDigits}",
            _ when Caveats.IsUnexamined(manifest, run) => ", stored without the rounding columns",
            _ => "",
        };
        return Invariant($"a gap of {run.GapBeforeRounding:G4} (chi2 {run.Chi2:G6}{rounding})");
    }

    /// <summary>A limit that cannot be shown to be kept does not pass.</summary>
    private static Check Undecided(string name, string reason) =>
        new(name, Verdict.Inconclusive, reason) { MustBeDecided = true };

    /// <summary>
    /// The runs that a limit applies to. An unsolved one breaks every limit, unless max_unsolved deals with it.
    /// </summary>
    private RunRecord[] Measured(string name, Func<RunRecord, bool> hasIt, string needs)
    {
        if (!runs.Any(hasIt))
        {
            throw InputException.In(
                results.Folder.Root, $"{name} cannot be checked, as none of its datasets has {needs}");
        }

        return [.. runs.Where(run => hasIt(run) && (run.IsSolved || config.MaxUnsolved is null))];
    }

    private Check Counted(string name, int most, RunRecord[] judged, Func<RunRecord, bool> counts, string what)
    {
        RunRecord[] counted = [.. judged.Where(counts)];
        var worst = counted.MaxBy(run => run.RmsePosition ?? double.PositiveInfinity);
        var detail = worst is null ? "" : $"; worst is {worst.Key}: {Describe(worst)}";
        var summary = Invariant($"{counted.Length} of {judged.Length} runs {what}, limit {most}{detail}");
        return Conclude(name, judged, counted.Length > most, summary, worst);

        static string Describe(RunRecord run) => run.IsSolved ? DescribeRmse(run) : run.Outcome;
    }

    private Check EachRun(
        string name, double most, RunRecord[] judged, Func<RunRecord, double?> of, Func<RunRecord, string> describe)
    {
        // Negated, so that a run with no value is over the limit.
        var over = judged.Count(run => !(of(run) <= most));
        var worst = judged.MaxBy(run => of(run) ?? double.PositiveInfinity);
        var detail = worst is null ? "" : $"; worst is {worst.Key}: {Describe(worst)}";
        var summary = Invariant($"{over} of {judged.Length} runs are over {most}{detail}");
        return Conclude(name, judged, over > 0, summary, worst);

        string Describe(RunRecord run) => of(run) is null ? $"none, {run.Outcome}" : describe(run);
    }

    private Check Seconds(double most)
    {
        const string Name = "max_seconds";
        var judged = Measured(Name, _ => true, "a time");
        var cells = judged
            .GroupBy(run => run.Key.Cell)
            .Select(cell => (Runs: cell, Median: cell.Select(Time).Median()))
            .ToList();
        if (judged.FirstOrDefault(run => Time(run) is null) is { } untimed)
        {
            var reason = $"{untimed.Key} has no time to a solution: {untimed.Outcome}";
            return Conclude(Name, judged, isOver: true, reason, untimed);
        }

        var over = cells.Count(cell => cell.Median > most);
        var slowest = cells.DefaultIfEmpty().MaxBy(cell => cell.Median);
        var summary = Invariant($"the median of {over} of {cells.Count} cells is over {most} s; ")
            + Invariant($"worst is {slowest.Runs?.Key}: {slowest.Median:G4} s");
        return Conclude(Name, judged, over > 0, summary, slowest.Runs?.MaxBy(Time));

        static double? Time(RunRecord run) =>
            run is { IsSolved: true, Seconds: >= Timing.Shortest } ? run.Seconds : null;
    }

    private Check Conclude(string name, RunRecord[] judged, bool isOver, string summary, RunRecord? worst)
    {
        if (judged.Length == 0)
        {
            var first = runs.First(run => !run.IsSolved);
            var reason = $"no run that it applies to was solved; the first unsolved is {first.Key}: {first.Outcome}";
            return Undecided(name, reason) with { WorstRun = first.Key };
        }

        var leftOut = runs.Length - judged.Length;
        var rest = leftOut > 0 ? Invariant($"; it does not apply to {leftOut} more") : "";
        return isOver
            ? new(name, Verdict.Fail, summary + rest) { WorstRun = worst?.Key }
            : new(name, Verdict.Pass, summary + rest);
    }
}
