using SlamBench.Contestants;
using SlamBench.Optimization;
using SlamBench.Scoring;
using SlamBench.Solvers;

namespace SlamBench.Cli.Commands;

internal sealed class SolveCommand : SlamCommand
{
    private const int MostRepeats = 1_000_000;

    private readonly Argument<string> file;
    private readonly Option<string> solverName, trust, truth, truthColumns, repeat;
    private readonly Option<bool> json;
    private readonly GraphInput input;
    private readonly SolveOutputs outputs;
    private readonly ProofFlag proof;
    private readonly RfmFlags rfm;

    public SolveCommand()
        : base(
            "solve",
            "Estimate the trajectory and map of a g2o, TORO, GTSAM, iSAM, RTAB-Map or PyFG file, planar or 3D.",
            "solve victoria_park.txt --out estimate.g2o --plot map.png",
            "solve my-robot.g2o --solver robust --rejected false-lines.csv",
            "solve run.graph --solver rfm --truth truth.g2o --json")
    {
        file = Operand<string>("FILE", "The graph; - for standard input");
        solverName = Text(
            "--solver", "NAME", $"One of {string.Join(", ", SolverCatalog.Names)} [default: {SolverCatalog.Auto}]");
        trust = Text(
            "--trust",
            "odometry|nothing",
            "Make robust never reject odometry, or doubt it like any closure [default: many closures outvote a step]");
        outputs = new(this);
        truth = Text("--truth", "FILE", "Score the estimate against these poses");
        truthColumns = GraphInput.DeclareColumns(this, GraphInput.TruthColumnsOption, "the truth");
        repeat = Text("--repeat", "N", "Report the median time of N solves after warming up");
        json = Flag("--json", "Print one JSON object");
        proof = new(this);
        input = new(this);
        rfm = new(this);
    }

    protected override FileUses FilesOf(ParseResult parsed) =>
        new([parsed.GetValue(file), parsed.GetValue(truth)], outputs.Paths(parsed));

    protected override int Run(ParseResult parsed)
    {
        var path = parsed.GetRequiredValue(file);
        var truthPath = parsed.GetValue(truth);
        var solver = FindSolver(parsed);
        var repeats = parsed.Count(repeat, most: MostRepeats);
        outputs.RequireUsable(parsed, solverRejects: solver.Rejects);
        if (truthPath is null && parsed.GetValue(truthColumns) is not null)
        {
            throw new InputException($"{truthColumns.Name} needs {truth.Name}");
        }

        using var heartbeat = new Heartbeat();
        var graph = input.Read(parsed, path);
        var dataset = graph.RequireMeasurements();
        solver.Require(dataset.IsSpatial, graph.Name);
        outputs.RequireRoomFor(parsed, dataset);
        var needsCovariances = outputs.NeedCovariances(parsed);
        if (needsCovariances)
        {
            graph.RequireKnownNoise();
        }

        var known = ReadTruth(parsed, graph);
        var (result, seconds, covariances) = SolveTimer.Run(solver, dataset, repeats, needsCovariances);
        var chi2 = result.Answer is null ? double.NaN : dataset.Chi2(result.Answer);
        var facts = new Facts()
            .Word("solver", solver.Name)
            .Word("status", RunStatus.Of(result.Status))
            .Number("poses", dataset.PoseCount)
            .Number("landmarks", dataset.LandmarkCount)
            .Number("chi2", chi2)
            .Number("degrees_of_freedom", dataset.DegreesOfFreedom)
            .Number("cost", result.Cost)
            .Number("iterations", result.Iterations)
            .Number("factorizations", result.Factorizations)
            .Number("seconds", seconds);
        if (result.Answer is not { } estimate)
        {
            ProofFlag.Report(facts, certificate: null);
            facts.Print(parsed.GetValue(json));
            Terminal.Error($"{graph.Name}: no estimate: {result.Message}");
            return ExitCode.Failed;
        }

        if (result.Rejected is { } rejected)
        {
            facts.Number("rejected", rejected.Count);
        }

        var kept = result.Rejected is [_, ..] ? dataset.Without(result.Rejected) : dataset;
        var isAutos = solver.Name is SolverCatalog.Auto or SolverCatalog.Robust;
        var certificate = proof.Try(parsed, kept, estimate, asksAuto: !isAutos);
        foreach (var warning in FitWarnings.Of(graph, result, kept, certificate?.IsCertified == true))
        {
            Terminal.Warn(warning);
        }

        if (!isAutos && Seeding.IsNeededFor(kept) && OtherPlaces.WarningAt(kept, estimate) is { } ambiguity)
        {
            Terminal.Warn(ambiguity);
        }

        if (known is not null)
        {
            known = known.HasOwnFrame ? AlignedTo(estimate, known, dataset, truthPath ?? graph.Name) : known;
            var (error, _, _) = new TruthComparison().Run(Trajectory.Of(estimate), known, truthPath ?? graph.Name);
            facts.Number("rmse_position", error.RmsePosition);
        }

        if (needsCovariances && covariances is null)
        {
            Terminal.Error(
                $"{graph.Name}: there are no covariances, as the measurements leave some vertex free to move, "
                + "or their weights lie too far apart for this solver; nothing was written");
            return ExitCode.Failed;
        }

        if (covariances is not null && known is { Ids: not null, IsPositionsAlone: false, HasOwnFrame: false })
        {
            facts.Number("nees", NeesOf(estimate, covariances, known));
        }

        ProofFlag.Report(facts, certificate, scope: kept == dataset ? "" : "on what it kept, ");
        var route = dataset.IsSpatial ? known?.Poses : known?.FromAbove().Select(Pose3.Of).ToList();
        var title = $"{Path.GetFileName(graph.Name)}, {solver.Name}";
        var leftOut = result.Rejected is null ? null : new RejectedMeasurements(graph, estimate, result.Rejected);
        outputs.Write(parsed, graph, title, estimate, route, covariances, leftOut);
        facts.Print(parsed.GetValue(json));
        return ExitCode.Done;
    }

    private AnySolver FindSolver(ParseResult parsed)
    {
        var trusted = parsed.Choice(trust, "odometry", "nothing") switch
        {
            null => Trust.Default,
            0 => Trust.Odometry,
            _ => Trust.Nothing,
        };
        var solver = SolverCatalog.Find(parsed.GetValue(solverName) ?? SolverCatalog.Auto, rfm.Read(parsed), trusted);
        return trusted == Trust.Default || solver.Rejects
            ? solver
            : throw new InputException($"{trust.Name} needs --solver robust; the other solvers trust everything");
    }

    /// <summary>The truth that the command line names, or else the one in the graph's file, if any.</summary>
    private Trajectory? ReadTruth(ParseResult parsed, GraphFile graph)
    {
        if (parsed.GetValue(truth) is { } path)
        {
            return GraphInput.ReadTrajectory(path, asTruth: true, GraphInput.Columns(parsed, truthColumns));
        }

        return graph.KnownTruth is null ? null : graph.ToTrajectory(asTruth: true);
    }

    /// <summary>
    /// The truth moves instead of the estimate, so that a plot shows both in the frame that is written.
    /// </summary>
    private static Trajectory AlignedTo(IEstimate estimate, Trajectory known, FactorGraph dataset, string name)
    {
        Terminal.Note($"{name}: no prior gives the truth's frame, so the error is taken after a rigid alignment");
        var values = InputException.Blaming(name, () => known.ToEstimateFor(dataset));
        return Trajectory.Of(EstimateError.Aligned(values, new(estimate))) with { HasOwnFrame = true };
    }

    /// <summary>Null unless the truth has every pose, in the estimate's own dimension.</summary>
    private static double? NeesOf(IEstimate estimate, IMarginals covariances, Trajectory known)
    {
        var isPlanar = estimate is Estimate;
        var lacksPoses = estimate.PoseIds.Except(known.Ids!).Any();
        if (lacksPoses || (isPlanar && known.Planar is null) || known.HasAssumedHeading)
        {
            return null;
        }

        IEstimate truth = isPlanar ? known.ToEstimate() : new Estimate3([.. known.Ids!], [.. known.Poses], [], []);
        return Nees.OfPoses(estimate, covariances, new(truth.ArrangedFor(estimate.PoseIds, [])));
    }
}
