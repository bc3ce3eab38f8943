using SlamBench.Contestants;
using SlamBench.Files;
using SlamBench.Grid;
using SlamBench.Problems;
using SlamBench.RfmSlam;

namespace SlamBench.Results;

/// <summary>The commands that make one run's dataset again, solve it, and print the numbers of its row.</summary>
internal sealed class Replay
{
    private const string Truth = "truth.g2o";
    private const string Estimate = "estimate.g2o";
    private const string FalseLines = "false-lines.csv";

    private readonly Manifest manifest;
    private readonly RunRecord run;
    private readonly MapEntry map;
    private readonly SolverEntry solver;
    private readonly string input;

    private Replay(Manifest manifest, RunRecord run)
    {
        this.manifest = manifest;
        this.run = run;
        map = manifest.MapOf(run.Map);
        solver = manifest.SolverOf(run.Solver);
        input = ProgramInput.FileName(ProgramInput.FormatFor(map.IsSpatial, solver.InputFormat ?? map.Format));
    }

    private bool IsAligned => manifest.Grid.Align || map.IsAlwaysAligned == true;

    private bool HasOutliers => run.Outliers > 0;

    /// <summary>Where what the solver rejected is kept; null if that is not scored, or cannot be kept.</summary>
    private string? RejectedFile => (run.Recall, solver.Kind) switch
    {
        (not null, SolverKind.BuiltIn) => "rejected.csv",
        (not null, SolverKind.External) => "report.json",
        _ => null,
    };

    /// <param name="manifest">The experiment.</param>
    /// <param name="run">The row.</param>
    /// <param name="withNees">Whether to ask for covariances too, which is slower.</param>
    public static string[] Commands(Manifest manifest, RunRecord run, bool withNees = false)
    {
        var replay = new Replay(manifest, run);
        var solve = replay.solver.Kind switch
        {
            SolverKind.BuiltIn => replay.Solve(withNees),
            SolverKind.External => replay.RunProgram(),
            _ => replay.CallLibrary(),
        };
        return [replay.Simulate(), solve, replay.Evaluate()];
    }

    private static string[] If(bool condition, params string[] words) => condition ? words : [];

    private string Simulate()
    {
        var grid = manifest.Grid;
        var source = map.Simulate ?? ["--map", map.Label == map.Source ? map.Source : $"{map.Label}={map.Source}"];
        var axes = Axis.Of(grid);
        var statesRotationError = solver.RotationError is not null || source.Contains("--rotation-error");
        var needsProgramInput = solver.Kind == SolverKind.External
            && (map.Kind == MapKind.Recorded || solver.InputFormat == GraphFormat.PyFg);
        return ShellWords.Join(
        [
            "slambench", "simulate", .. source,
            .. axes.SelectMany(axis => new[] { $"--{axis.Name}", Invariant($"{axis.LevelOf(run.Key.Cell)}") }),
            .. If(grid.OutlierKind != default, "--outlier-kind", grid.OutlierKind.Name()),
            .. If(axes.Length > 0, "--run", Invariant($"{run.Run}"), "--seed", Invariant($"{manifest.Seed}")),
            .. If(needsProgramInput, "--as-input"),
            .. If(statesRotationError, "--out-rotation-error", (solver.RotationError ?? default).Name()),
            "--out", input,
            .. If(map.HasTruth, "--truth", Truth),
            .. If(HasOutliers, "--false-lines", FalseLines),
        ]);
    }

    private string Solve(bool withNees)
    {
        var grid = manifest.Grid;
        var usualEdges = new RfmOptions().MaxEdgesPerPose;
        return ShellWords.Join(
        [
            "slambench", "solve", input, "--solver", solver.Name,
            .. If(grid.RfmWeight == RotationWeight.InverseVariance, "--rfm-weight", "variance"),
            .. If(grid.RfmMaxEdges != usualEdges, "--rfm-max-edges", Invariant($"{grid.RfmMaxEdges}")),
            .. If(map.HasTruth && (withNees || !IsAligned), "--truth", Truth),
            "--out", Estimate,
            .. If(withNees, "--covariance", "covariance.csv"),
            .. If(RejectedFile is not null, "--rejected", RejectedFile!),
        ]);
    }

    private string RunProgram()
    {
        var ranOnWindows = manifest.Machine.System.Contains("Windows", StringComparison.Ordinal);
        var words = ExternalContestant.Fill(ShellWords.Split(solver.Command ?? "", ranOnWindows), input, Estimate);
        return ShellWords.Join(words) + (RejectedFile is null ? "" : $" > {RejectedFile}");
    }

    private string CallLibrary()
    {
        var suffix = map.IsSpatial ? "3" : "";
        return $"# in C#: solver.Solve(GraphFile.Read(\"{input}\").RequireDataset{suffix}()), "
            + $"and GraphWriter{suffix}.Write its estimate to {Estimate}";
    }

    private string Evaluate() => ShellWords.Join(
    [
        "slambench", "evaluate", Estimate,
        .. If(map.HasTruth, Truth),
        .. If(map.HasTruth && IsAligned, "--align"),
        "--graph", input,
        .. If(HasOutliers, "--false-lines", FalseLines),
        .. If(RejectedFile is not null, "--rejected", RejectedFile!),
    ]);
}
