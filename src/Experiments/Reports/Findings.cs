using SlamBench.Contestants;
using SlamBench.Problems;
using SlamBench.Results;
using SlamBench.Scoring;
using SlamBench.Statistics;
using static SlamBench.Reports.Words;

namespace SlamBench.Reports;

/// <summary>A question that a reader brings to the results, the short answer, and the evidence.</summary>
internal sealed record Finding(string Question, string Answer, IReadOnlyList<string> Evidence)
{
    /// <summary>Whether its evidence is part of the answer, and takes a whole row.</summary>
    public bool IsLong { get; init; }
}

/// <summary>The answers that a report leads with. Every word follows from the data.</summary>
internal static class Findings
{
    /// <summary>Errors within this ratio are called equal: the solvers have found the same optimum.</summary>
    private const double SameError = 1.01;

    /// <summary>Times within this ratio are called equal.</summary>
    private const double SameTime = 1.05;

    private const int PaperMaps = 2;

    /// <summary>The paper's Table I has two solvers at 16 noise levels on each map.</summary>
    private const int PaperCells = PaperMaps * 2 * 16;

    private const string Yes = "Yes";

    public static List<Finding> Of(Analysis analysis)
    {
        List<SolverSummary> solvers = [.. analysis.SolversOn(null).Where(solver => solver.Tally.Runs > 0)];
        var hasErrors = analysis.Manifest.Grid.Maps.All(map => map.HasTruth);
        var hasGaps = analysis.HasGaps;
        var hasThresholds = analysis.Manifest.Cells().All(cell => analysis.Manifest.ThresholdOf(cell) is not null);
        var claims = analysis.PaperSolvers is [] ? [] : new PaperClaims(analysis).All;
        Finding?[] findings =
        [
            Reproduction(analysis, claims),
            claims is [] ? null : Claims(analysis, claims),
            hasGaps ? MostOftenOptimal(solvers) : null,
            hasGaps ? BeatsReference(analysis) : null,
            hasErrors ? MostAccurate(solvers) : null,
            hasThresholds && hasErrors ? MostReliable(solvers) : null,
            hasGaps ? FastestToOptimum(solvers) : Fastest(solvers),
        ];
        return [.. findings.OfType<Finding>()];
    }

    /// <summary>A warning if the folder holds less than its whole grid, or numbers that could mislead.</summary>
    public static string? Caveat(Analysis analysis)
    {
        var sentences = Caveats.Of(analysis.Results, analysis.Solvers)
            .Select(caveat => $"{Capitalised(caveat)}.")
            .Prepend(Incompleteness(analysis.Results));
        return string.Join(' ', sentences.OfType<string>()) is { Length: > 0 } text ? text : null;
    }

    private static string? Incompleteness(ResultSet results)
    {
        var missing = results.Missing.Count;
        var rows = results.Records.Count;
        if (missing > 0)
        {
            return Invariant($"This grid is unfinished: {missing} of {missing + rows} rows are missing.");
        }

        return results.Manifest.Shard is { Count: > 1 } shard ? $"This is only shard {shard} of its grid." : null;
    }

    private static Finding? Reproduction(Analysis analysis, Claim[] claims)
    {
        var verdicts = analysis.Maps
            .Where(map => map.Kind == MapKind.Authors)
            .Select(map => PaperVerdict.Of(analysis, map))
            .OfType<PaperVerdict>()
            .ToList();
        if (verdicts.Count == 0)
        {
            return null;
        }

        var yes = verdicts.Count(verdict => verdict.Agrees == true);
        var no = verdicts.Count(verdict => verdict.Agrees == false);
        var coversPaper = yes == PaperMaps && analysis.Cells.Count(cell => cell.Published is not null) >= PaperCells;

        // The numbers are only part of the paper, so they earn no yes while one of its claims is open or fails.
        var answer = Overall(yes, no, verdicts.Count, "maps agree");
        if (answer == Yes && !claims.All(claim => claim.Holds == true))
        {
            answer = "Its numbers agree where tested, but not every claim is shown";
        }
        else if (answer == Yes && !coversPaper)
        {
            answer = "Yes, in the part tested";
        }

        var evidence = verdicts.Select(verdict => verdict.Sentence);
        return new("Does the paper reproduce?", answer, [.. evidence]) { IsLong = true };
    }

    private static Finding Claims(Analysis analysis, Claim[] claims)
    {
        var yes = claims.Count(claim => claim.Holds == true);
        var no = claims.Count(claim => claim.Holds == false);
        var answer = Overall(yes, no, claims.Length, "hold");
        var evidence = claims.Select(claim => $"{claim.Statement}: {InWords(claim.Holds)} ({claim.Evidence}).");
        string[] pointer = analysis.Maps.Any(map => map.Kind == MapKind.Authors)
            ? []
            : ["Only the authors' maps can confirm or contradict the paper's numbers; --maps paper runs them."];
        return new("Do the paper's claims hold?", answer, [.. evidence, .. pointer]) { IsLong = true };

        static string InWords(bool? holds) => holds switch { true => "yes", false => "no", null => "cannot tell" };
    }

    private static string Overall(int yes, int no, int asked, string verb) => (yes, no) switch
    {
        (0, 0) => "Cannot tell",
        (0, _) => "No",
        (_, 0) => yes == asked ? Yes : Invariant($"Cannot tell yet: {yes} of {asked} {verb}, and the rest are open"),
        _ => "In part",
    };

    private static Finding? BeatsReference(Analysis analysis)
    {
        var bySolver = analysis.Results.Records
            .Where(record => record.Chi2Gap < -Score.SameOptimum)
            .GroupBy(record => record.Solver)
            .ToList();
        var evidence =
            from runs in bySolver
            let maps = List([.. runs.Select(run => run.Map).Distinct()])
            let margin = Percent(-runs.Min(run => run.Chi2Gap))
            select $"{runs.Key}: in {Count(runs.Count(), "run")} on {maps}, by up to {margin}";
        var answer = List([.. bySolver.Select(runs => runs.Key)]);
        return bySolver.Count == 0 ? null : new("Beats the reference", answer, [.. evidence]);
    }

    private static Finding? MostOftenOptimal(List<SolverSummary> solvers) => Best(
        "Reaches the optimum most often",
        solvers,
        solver => solver.Tally.Reached == 0 ? null : (double)solver.Tally.Runs / solver.Tally.Reached,
        tie: 1,
        solver => HowOftenReached(solver.Tally),
        unranked: "never");

    private static string HowOftenReached(Tally tally)
    {
        var rounded = tally.ReachedBeforeRounding;
        var allowance = rounded > 0 ? Invariant($", {rounded} of them allowing for its few digits") : "";
        return Invariant($"in {tally.Reached} of {Count(tally.Runs, "run")}{allowance}");
    }

    private static Finding? MostAccurate(List<SolverSummary> solvers) => Best(
        "Most accurate",
        solvers,
        solver => solver.FloorRatio,
        SameError,
        solver => $"{Number(solver.FloorRatio)} times the Cramér-Rao floor");

    private static Finding? MostReliable(List<SolverSummary> solvers) => Best(
        "Most reliable",
        solvers,
        solver => solver.Tally.Unsolved == solver.Tally.Runs ? null : (double)solver.Tally.Failures / solver.Tally.Runs,
        tie: 1,
        solver => $"{Count(solver.Tally.Failures, "failure")} in {Count(solver.Tally.Runs, "run")}");

    private static Finding? Fastest(List<SolverSummary> solvers) => Best(
        "Fastest",
        solvers,
        solver => solver.MedianSeconds,
        SameTime,
        solver => $"a median of {Duration(solver.MedianSeconds)}{Covering(solver)}");

    /// <summary>Stopping early at a wrong answer is no merit, so only those right most often take part.</summary>
    private static Finding? FastestToOptimum(List<SolverSummary> solvers)
    {
        var most = solvers.Select(solver => solver.Tally.Reached).DefaultIfEmpty().Max();
        return Best(
            "Fastest of those",
            solvers.FindAll(solver => solver.Tally.Reached == most),
            solver => most == 0 ? null : solver.TypicalSeconds,
            SameTime,
            solver => $"{Duration(solver.TypicalSeconds)}{Covering(solver)}, as a geometric mean");
    }

    private static string Covering(SolverSummary solver) =>
        solver.Tally.Records.Any(record => record.Timing == Timing.WholeProcess) ? " for its whole process" : "";

    /// <summary>
    /// The lowest score wins, with any that is at most <paramref name="tie"/> times it. Null if no solver has a score.
    /// </summary>
    private static Finding? Best(
        string question,
        List<SolverSummary> solvers,
        Func<SolverSummary, double?> score,
        double tie,
        Func<SolverSummary, string> describe,
        string unranked = "too few estimates to rank")
    {
        List<SolverSummary> ranked = [.. solvers.Where(solver => score(solver) is not null).OrderBy(score)];
        var winners = ranked
            .Where(solver => score(solver) <= tie * score(ranked[0]))
            .Select(solver => solver.Solver)
            .ToList();
        if (winners.Count == 0)
        {
            return null;
        }

        var answer = List(winners);
        if (solvers.Count == 1)
        {
            answer += " (the only one)";
        }
        else if (winners.Count == solvers.Count)
        {
            answer = "A tie";
        }

        var ofRanked = ranked.Select(solver => $"{solver.Solver}: {describe(solver)}");
        var ofOthers = solvers.Except(ranked).Select(solver => $"{solver.Solver}: {unranked}");
        return new(question, answer, [.. ofRanked, .. ofOthers]);
    }
}
