using SlamBench.Contestants;
using SlamBench.Scoring;
using SlamBench.Solvers;

namespace SlamBench.Cli.Commands;

internal sealed class SolveCommand : SlamCommand
{
    private readonly Argument<string> file;
    private readonly Option<string> solverName, truth, truthColumns, repeat;
    private readonly Option<bool> json;
    private readonly GraphInput input;
    private readonly SolveOutputs outputs;
    private readonly RfmFlags rfm;

    public SolveCommand()
        : base(
            "solve",
            "Estimate the trajectory and map of a g2o, TORO, GTSAM, iSAM, SLAM++ or RTAB-Map file, planar or 3D.",
            "solve victoria_park.txt --out estimate.g2o --plot map.png",
            "solve my-robot.g2o --solver robust --rejected false-lines.csv",
            "solve run.graph --solver rfm --truth truth.g2o --json")
    {
        file = Operand<string>("FILE", "The graph; - for standard input");
        solverName = Text("--solver", "NAME", $"One of {string.Join(", ", SolverCatalog.Names)} [default: {SolverCatalog.Auto}]");
        outputs = new(this);
        truth = Text("--truth", "FILE", "Score the estimate against these poses");
        truthColumns = GraphInput.DeclareColumns(this, GraphInput.TruthColumnsOption, "the truth");
        repeat = Text("--repeat", "N", "Report the median time of N solves after warming up");
        json = Flag("--json", "Print one JSON object");
        (input, rfm) = (new(this), new(this));
    }

    protected override FileUses FilesOf(ParseResult parsed) => new([parsed.GetValue(file), parsed.GetValue(truth)], outputs.Paths(parsed));

    protected override int Run(ParseResult parsed)
    {
        var (path, truthPath) = (parsed.GetRequiredValue(file), parsed.GetValue(truth));
        var solver = SolverCatalog.Find(parsed.GetValue(solverName) ?? SolverCatalog.Auto, rfm.Read(parsed));
        var repeats = parsed.Count(repeat, most: 1_000_000);
        outputs.RequireUsable(parsed, solverRejects: solver.Name == SolverCatalog.Robust);
        if (truthPath is null && parsed.GetValue(truthColumns) is not null)
        {
            throw new InputException($"{truthColumns.Name} needs {truth.Name}");
        }

        using var heartbeat = new Heartbeat();
        var graph = input.Read(parsed, path);
        var dataset = graph.RequireMeasurements();
        solver.Require(dataset.IsSpatial, graph.Name);
        outputs.RequireRoomFor(parsed, dataset);
        if (outputs.NeedCovariances(parsed))
        {
            graph.RequireKnownNoise();
        }

        var known = truthPath is not null || graph.Truth is null ? null : graph.ToTrajectory(asTruth: true);
        if (truthPath is not null)
        {
            known = GraphInput.ReadTrajectory(truthPath, asTruth: true, GraphInput.Columns(parsed, truthColumns));
        }

        var (result, seconds, covariances) = SolveTimer.Run(solver, dataset, repeats, outputs.NeedCovariances(parsed));
        var (chi2, freedom) = (result.Answer is null ? double.NaN : dataset.Chi2(result.Answer), dataset.DegreesOfFreedom);
        var facts = new Facts()
            .Word("solver", solver.Name).Word("status", RunStatus.Of(result.Status))
            .Number("poses", dataset.PoseCount).Number("landmarks", dataset.LandmarkCount)
            .Number("chi2", chi2).Number("degrees_of_freedom", freedom).Number("cost", result.Cost)
            .Number("iterations", result.Iterations).Number("factorizations", result.Factorizations).Number("seconds", seconds);
        if (result.Answer is not { } estimate)
        {
            facts.Print(parsed.GetValue(json));
            Terminal.Error($"{graph.Name}: no estimate: {result.Message}");
            return ExitCode.Failed;
        }

        facts = result.Rejected is { } rejected ? facts.Number("rejected", rejected.Count) : facts;
        foreach (var warning in FitWarnings.Of(graph, result, chi2, freedom))
        {
            Terminal.Warn(warning);
        }

        if (known is not null)
        {
            facts.Number("rmse_position", new TruthComparison().Run(Trajectory.Of(estimate), known, truthPath ?? graph.Name).Error.RmsePosition);
        }

        if (outputs.NeedCovariances(parsed) && covariances is null)
        {
            Terminal.Error($"{graph.Name}: there are no covariances, as the measurements leave some vertex free to move, or their weights lie too far apart for this solver; nothing was written");
            return ExitCode.Failed;
        }

        if (covariances is not null && known is { Ids: not null, IsPositionsAlone: false })
        {
            facts.Number("nees", NeesOf(estimate, covariances, known));
        }

        var route = dataset.IsSpatial ? known?.Poses : known?.FromAbove().Select(Pose3.Of).ToList();
        outputs.Write(parsed, $"{Path.GetFileName(graph.Name)}, {solver.Name}", estimate, route, covariances, result.Rejected is null ? null : new(graph, estimate, result.Rejected));
        facts.Print(parsed.GetValue(json));
        return ExitCode.Done;
    }

    /// <summary>Null unless the truth has every pose, in the estimate's own dimension.</summary>
    private static double? NeesOf(IEstimate estimate, IMarginals covariances, Trajectory known)
    {
        if (estimate.PoseIds.Except(known.Ids!).Any() || (estimate is Estimate && known.Planar is null) || known.HasAssumedHeading)
        {
            return null;
        }

        IEstimate truth = estimate is Estimate ? known.ToEstimate() : new Estimate3([.. known.Ids!], [.. known.Poses], [], []);
        return Nees.OfPoses(estimate, covariances, new(truth.ArrangedFor(estimate.PoseIds, [])));
    }
}
