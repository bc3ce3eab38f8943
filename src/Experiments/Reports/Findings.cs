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
    /// <summary>Solvers closer than this are called equal: in error, where they have found the same optimum, and in time.</summary>
    private const double SameError = 1.01, SameTime = 1.05;

    private const string Yes = "Yes";

    public static List<Finding> Of(Analysis analysis)
    {
        List<SolverSummary> solvers = [.. analysis.SolversOn(null).Where(solver => solver.Tally.Runs > 0)];
        var (hasErrors, hasGaps) = (analysis.Manifest.Grid.Maps.All(map => map.HasTruth), analysis.HasGaps);
        var claims = analysis.PaperSolvers is [] ? [] : new PaperClaims(analysis).All;
        Finding?[] findings =
        [
            Reproduction(analysis, claims),
            claims is [] ? null : Claims(analysis, claims),
            hasGaps ? MostOftenOptimal(solvers) : null,
            hasGaps ? BeatsReference(analysis) : null,
            hasErrors ? MostAccurate(solvers) : null,
            analysis.Manifest.Cells().All(cell => analysis.Manifest.ThresholdOf(cell) is not null) && hasErrors ? MostReliable(solvers) : null,
            hasGaps ? FastestToOptimum(solvers) : Fastest(solvers),
        ];
        return [.. findings.OfType<Finding>()];
    }

    /// <summary>A warning if the folder holds less than its whole grid, or numbers that could mislead.</summary>
    public static string? Caveat(Analysis analysis)
    {
        var sentences = Caveats.Of(analysis.Results, analysis.Solvers)
            .Select(caveat => $"{char.ToUpperInvariant(caveat[0])}{caveat[1..]}.")
            .Prepend(Incompleteness(analysis.Results));
        return string.Join(' ', sentences.OfType<string>()) is { Length: > 0 } text ? text : null;
    }

    private static string? Incompleteness(ResultSet results)
    {
        var (missing, rows) = (results.Missing.Count, results.Records.Count);
        if (missing > 0)
        {
            return Invariant($"This grid is unfinished: {missing} of {missing + rows} rows are missing.");
        }

        return results.Manifest.Shard is { Count: > 1 } shard ? $"This is only shard {shard} of its grid." : null;
    }

    private static Finding? Reproduction(Analysis analysis, Claim[] claims)
    {
        List<PaperVerdict> verdicts = [.. analysis.Maps.Where(map => map.Kind == MapKind.Authors).Select(map => PaperVerdict.Of(analysis, map)).OfType<PaperVerdict>()];
        int yes = verdicts.Count(verdict => verdict.Agrees == true), no = verdicts.Count(verdict => verdict.Agrees == false);
        var coversPaper = yes == 2 && analysis.Cells.Count(cell => cell.Published is not null) >= 2 * 2 * 16;

        // The numbers are only part of the paper, so they earn no yes while one of its claims is open or fails.
        var answer = Tally(yes, no, verdicts.Count, "maps agree");
        if (answer == Yes)
        {
            answer = !claims.All(claim => claim.Holds == true) ? "Its numbers agree where tested, but not every claim is shown"
                : coversPaper ? Yes
                : "Yes, in the part tested";
        }

        return verdicts.Count == 0 ? null : new("Does the paper reproduce?", answer, [.. verdicts.Select(verdict => verdict.Sentence)]) { IsLong = true };
    }

    private static Finding Claims(Analysis analysis, Claim[] claims)
    {
        int yes = claims.Count(claim => claim.Holds == true), no = claims.Count(claim => claim.Holds == false);
        var evidence = claims.Select(claim => $"{claim.Statement}: {claim.Holds switch { true => "yes", false => "no", null => "cannot tell" }} ({claim.Evidence}).");
        string[] pointer = analysis.Maps.Any(map => map.Kind == MapKind.Authors)
            ? []
            : ["Only the authors' maps can confirm or contradict the paper's numbers; --maps paper runs them."];
        return new("Do the paper's claims hold?", Tally(yes, no, claims.Length, "hold"), [.. evidence, .. pointer]) { IsLong = true };
    }

    private static string Tally(int yes, int no, int asked, string verb) => (yes, no) switch
    {
        (0, 0) => "Cannot tell",
        (0, _) => "No",
        (_, 0) => yes == asked ? Yes : Invariant($"Cannot tell yet: {yes} of {asked} {verb}, and the rest are open"),
        _ => "In part",
    };

    private static Finding? BeatsReference(Analysis analysis)
    {
        var beaten = analysis.Results.Records.Where(record => record.Chi2Gap < -Score.SameOptimum).GroupBy(record => record.Solver).ToList();
        var evidence = beaten.Select(runs =>
            $"{runs.Key}: in {Count(runs.Count(), "run")} on {List([.. runs.Select(run => run.Map).Distinct()])}, by up to {Percent(-runs.Min(run => run.Chi2Gap))}");
        return beaten.Count == 0 ? null : new("Beats the reference", List([.. beaten.Select(runs => runs.Key)]), [.. evidence]);
    }

    private static Finding? MostOftenOptimal(List<SolverSummary> solvers) => Best(
        "Reaches the optimum most often",
        solvers,
        solver => solver.Tally.Reached == 0 ? null : (double)solver.Tally.Runs / solver.Tally.Reached,
        1,
        solver => Invariant($"in {solver.Tally.Reached} of {Count(solver.Tally.Runs, "run")}")
            + (solver.Tally.ReachedBeforeRounding is > 0 and var rounded ? Invariant($", {rounded} of them allowing for its few digits") : ""),
        "never");

    private static Finding? MostAccurate(List<SolverSummary> solvers) =>
        Best("Most accurate", solvers, solver => solver.FloorRatio, SameError, solver => $"{Number(solver.FloorRatio)} times the Cramér-Rao floor");

    private static Finding? MostReliable(List<SolverSummary> solvers) => Best(
        "Most reliable",
        solvers,
        solver => solver.Tally.Unsolved == solver.Tally.Runs ? null : (double)solver.Tally.Failures / solver.Tally.Runs,
        1,
        solver => $"{Count(solver.Tally.Failures, "failure")} in {Count(solver.Tally.Runs, "run")}");

    private static Finding? Fastest(List<SolverSummary> solvers) =>
        Best("Fastest", solvers, solver => solver.MedianSeconds, SameTime, solver => $"a median of {Duration(solver.MedianSeconds)}{Covering(solver)}");

    /// <summary>Stopping early at a wrong answer is no merit, so only the solvers that are right most often take part.</summary>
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

    /// <summary>Null if no solver can be ranked.</summary>
    private static Finding? Best(
        string question, List<SolverSummary> solvers, Func<SolverSummary, double?> score, double tie, Func<SolverSummary, string> describe, string unranked = "too few estimates to rank")
    {
        List<SolverSummary> ranked = [.. solvers.Where(solver => score(solver) is not null).OrderBy(score)];
        List<string> winners = [.. ranked.Where(solver => score(solver) <= tie * score(ranked[0])).Select(solver => solver.Solver)];
        var answer = solvers.Count == 1 ? $"{List(winners)} (the only one)"
            : winners.Count == solvers.Count ? "A tie"
            : List(winners);
        var evidence = ranked.Select(solver => $"{solver.Solver}: {describe(solver)}").Concat(solvers.Except(ranked).Select(solver => $"{solver.Solver}: {unranked}"));
        return winners.Count == 0 ? null : new(question, answer, [.. evidence]);
    }
}
