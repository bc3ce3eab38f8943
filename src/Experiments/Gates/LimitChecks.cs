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
            const string Name = "max_catastrophic";
            var judged = Measured(Name, run => HasTruth(run) && manifest.ThresholdOf(run.Key.Cell) is not null, "a truth and a failure threshold");
            var check = Counted(Name, catastrophic, judged, run => run.IsFailure, "are catastrophic or unsolved");
            var isLoose = judged.Any(run => Caveats.HasLooseThreshold(manifest.MapOf(run.Map)));
            yield return check.Verdict == Verdict.Pass && isLoose
                ? Undecided(Name, $"{Caveats.LooseThreshold}, or set max_rmse instead")
                : check;
        }

        if (config.MaxChi2Gap is { } gap)
        {
            const string Name = "max_chi2_gap";
            var judged = Measured(Name, run => manifest.MapOf(run.Map).ReferenceFrom is not null, "a reference optimum");
            yield return EachRun(Name, gap, judged, JudgedGap, DescribeGap);
        }

        if (config.MaxRmse is { } rmse)
        {
            const string Name = "max_rmse";
            var judged = Measured(Name, HasTruth, "a truth");
            yield return EachRun(Name, rmse, judged, run => run.RmsePosition, run => Invariant($"{run.RmsePosition:G6} m"));
        }

        if (config.MaxSeconds is { } seconds)
        {
            yield return Seconds(seconds);
        }
    }

    private bool HasTruth(RunRecord run) => manifest.MapOf(run.Map).HasTruth;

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

    /// <summary>The runs that a limit applies to. An unsolved one breaks every limit, unless max_unsolved deals with it.</summary>
    private RunRecord[] Measured(string name, Func<RunRecord, bool> hasIt, string needs)
    {
        if (!runs.Any(hasIt))
        {
            throw InputException.In(results.Folder.Root, $"{name} cannot be checked, as none of its datasets has {needs}");
        }

        return [.. runs.Where(run => hasIt(run) && (run.IsSolved || config.MaxUnsolved is null))];
    }

    private Check Counted(string name, int most, RunRecord[] judged, Func<RunRecord, bool> counts, string what)
    {
        RunRecord[] counted = [.. judged.Where(counts)];
        var worst = counted.MaxBy(run => run.RmsePosition ?? double.PositiveInfinity);
        var detail = worst is null ? "" : $"; worst is {worst.Key}: {(worst.IsSolved ? Invariant($"{worst.RmsePosition:G6} m") : worst.Outcome)}";
        var summary = Invariant($"{counted.Length} of {judged.Length} runs {what}, limit {most}{detail}");
        return Conclude(name, judged, counted.Length > most, summary, worst);
    }

    private Check EachRun(string name, double most, RunRecord[] judged, Func<RunRecord, double?> of, Func<RunRecord, string> describe)
    {
        var over = judged.Count(run => !(of(run) <= most));
        var worst = judged.MaxBy(run => of(run) ?? double.PositiveInfinity);
        var detail = worst is null ? "" : $"; worst is {worst.Key}: {(of(worst) is null ? $"none, {worst.Outcome}" : describe(worst))}";
        return Conclude(name, judged, over > 0, Invariant($"{over} of {judged.Length} runs are over {most}{detail}"), worst);
    }

    private Check Seconds(double most)
    {
        const string Name = "max_seconds";
        var judged = Measured(Name, _ => true, "a time");
        var cells = judged.GroupBy(run => run.Key.Cell).Select(cell => (Runs: cell, Median: cell.Select(Time).Median())).ToList();
        if (judged.FirstOrDefault(run => Time(run) is null) is { } untimed)
        {
            return Conclude(Name, judged, isOver: true, $"{untimed.Key} has no time to a solution: {untimed.Outcome}", untimed);
        }

        var over = cells.Count(cell => cell.Median > most);
        var slowest = cells.DefaultIfEmpty().MaxBy(cell => cell.Median);
        var summary = Invariant($"the median of {over} of {cells.Count} cells is over {most} s; worst is {slowest.Runs?.Key}: {slowest.Median:G4} s");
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
        return new(name, isOver ? Verdict.Fail : Verdict.Pass, summary + rest) { WorstRun = isOver ? worst?.Key : null };
    }
}
