using SlamBench.Files;
using SlamBench.Problems;
using SlamBench.Solvers;

namespace SlamBench.Benchmarks;

/// <summary>The time of <c>robust</c> in each <see cref="Trouble"/>, over <c>auto</c>'s on the clean file.</summary>
internal static class RobustTiming
{
    private const int Draws = 5;

    /// <summary>The first solve of a size also pays for its memory, so the quicker of two counts.</summary>
    private const int Repeats = 2;

    public static void Print(string[] kinds, string[] files)
    {
        Trouble[] troubles = [.. kinds.Select(kind => Trouble.All.Single(trouble => trouble.Name == kind))];
        RobustTrial.WarmUpOn(files[0]);
        var rows = files.Select(file => RowOf(RobustTrial.Read(file), troubles));
        string[] notes = [Invariant($"Medians of {Draws} draws. The two solvers take turns.")];
        Console.Write(Markdown.Of([new("Time of robust over auto's", ["set", .. kinds], [.. rows], [.. notes])]));
    }

    private static string[] RowOf(RecordedFile recorded, Trouble[] troubles)
    {
        var problem = new AgainstOptimum(recorded);
        var ratios = troubles.Select(trouble => Invariant($"{MedianOf(trouble):0}×"));
        string[] row = [problem.Description.Label, .. ratios];
        Console.Error.WriteLine(string.Join(' ', row));
        return row;

        double MedianOf(Trouble trouble) => Quantiles.Median(Enumerable.Range(1, Draws).Select(draw =>
            Seconds(SolverCatalog.Robust, trouble.Draw(problem, draw).Graph)
            / Seconds(SolverCatalog.Auto, recorded.Dataset)));
    }

    private static double Seconds(string name, FactorGraph graph)
    {
        var solver = SolverCatalog.Find(name);
        return Enumerable.Range(0, Repeats).Min(_ => Workloads.Seconds(() => solver.Solve(graph)));
    }
}
