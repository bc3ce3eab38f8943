using SlamBench.Scoring;

namespace SlamBench.Cli.Commands;

internal sealed class EvaluateCommand : SlamCommand
{
    private readonly Argument<string> estimate, truth;
    private readonly Option<string> maxTimeDiff, distance, columns, truthColumns;
    private readonly GraphScoring graph;
    private readonly Option<bool> align, scale, planar, json;

    public EvaluateCommand()
        : base(
            "evaluate",
            "Score an estimate against the truth, matching poses by id or timestamp.",
            "evaluate estimate.g2o truth.g2o --align --json",
            "evaluate estimate.tum groundtruth.csv --align --max-time-diff 0.02",
            "evaluate estimate.tum gps.txt --truth-columns t,x,y,z --align")
    {
        estimate = Operand<string>(
            "ESTIMATE",
            "A file with vertex lines, or a TUM, KITTI, EuRoC or 'x y theta' trajectory; - for standard input");
        truth = Operand<string>("TRUTH", "The same, or a file with TRUEVERTEX2 and TRUELANDMARK lines, or PyFG");
        truth.Arity = ArgumentArity.ZeroOrOne;
        columns = GraphInput.DeclareColumns(this, GraphInput.ColumnsOption, "ESTIMATE");
        truthColumns = GraphInput.DeclareColumns(this, GraphInput.TruthColumnsOption, "TRUTH");
        graph = new(this);
        align = Flag("--align", "First move the estimate rigidly onto the truth");
        scale = Flag("--align-scale", "Align, and also scale the estimate onto the truth, as a single camera's needs");
        distance = Text(
            "--rpe-distance",
            "METRES",
            "Take relative errors over stretches of the route this long [default: from pose to pose]");
        planar = Flag("--planar", "Project both onto the plane after any alignment, as is done if one is planar");
        maxTimeDiff = Text(
            "--max-time-diff",
            "SECONDS",
            Invariant($"How far apart matched timestamps may be [default: {TrajectoryMatch.UsualMaxSeconds}]"));
        json = Flag("--json", "Print one JSON object");
    }

    protected override FileUses FilesOf(ParseResult parsed) =>
        new([parsed.GetValue(estimate), parsed.GetValue(truth), .. graph.Paths(parsed)], []);

    protected override int Run(ParseResult parsed)
    {
        var comparison = ReadComparison(parsed);
        var path = parsed.GetRequiredValue(estimate);
        var truthPath = parsed.GetValue(truth);
        if (!graph.IsAsked(parsed) && truthPath is null)
        {
            throw new InputException("evaluate needs a TRUTH, or --graph, to score the estimate against");
        }

        if (truthPath is null && parsed.GetValue(truthColumns) is not null)
        {
            throw new InputException($"{truthColumns.Name} needs a TRUTH");
        }

        var found = GraphInput.ReadTrajectory(path, asTruth: false, GraphInput.Columns(parsed, columns));
        if (found.HasZeroQuaternions)
        {
            // In a truth they stand for an orientation that nobody measured. A solver that writes them is broken.
            throw InputException.In(
                path, $"every quaternion is zero; to score its positions alone, pass {columns.Name} t,x,y,z,...");
        }

        var facts = new Facts();
        var measurements = graph.IsAsked(parsed) ? graph.Read(parsed) : null;
        if (truthPath is not null)
        {
            var known = GraphInput.ReadTrajectory(truthPath, asTruth: true, GraphInput.Columns(parsed, truthColumns));
            if (known.HasOwnFrame && !comparison.Align && known.Poses[0] != found.Poses[0])
            {
                Terminal.Warn(
                    $"{truthPath}: no prior gives this truth's frame, so a solver cannot know it; pass --align");
            }

            var placed = measurements is null ? found : GraphScoring.AtHolds(measurements, found, path);
            var (error, factor, hasOrientations) = comparison.Run(placed, known, truthPath);
            AddErrors(facts, error, comparison.Align, hasOrientations);
            if (comparison.Scales)
            {
                facts.Number("scale", factor);
            }
        }

        if (measurements is not null)
        {
            graph.AddFacts(parsed, facts, measurements, found, path, hasTruth: truthPath is not null);
        }

        facts.Print(parsed.GetValue(json));
        return ExitCode.Done;
    }

    private static void AddErrors(Facts facts, EstimateError error, bool aligned, bool hasOrientations)
    {
        var oriented = hasOrientations ? error : null;
        facts.Number("poses", error.Poses)
            .Number("landmarks", error.Landmarks)
            .Flag("aligned", aligned)
            .Number("rmse_position", error.RmsePosition)
            .Number("max_position", error.MaxPosition)
            .Number("rmse_heading_deg", oriented?.RmseHeadingDegrees)
            .Number("rmse_landmark", error.RmseLandmark)
            .Number("rpe_position", oriented?.RelativePosition)
            .Number("rpe_heading_deg", oriented?.RelativeHeadingDegrees);
    }

    private TruthComparison ReadComparison(ParseResult parsed)
    {
        var maxSeconds = parsed.Number(maxTimeDiff);
        var metres = parsed.Number(distance);
        if (metres <= 0)
        {
            throw new InputException($"{distance.Name} must be positive");
        }

        if (maxSeconds < 0)
        {
            throw new InputException($"{maxTimeDiff.Name} must not be negative");
        }

        var scales = parsed.GetValue(scale);
        var aligns = parsed.GetValue(align) || scales;
        return new(aligns, parsed.GetValue(planar), maxSeconds) { Scales = scales, Distance = metres };
    }
}
