using SlamBench.Reports.Charts;
using SlamBench.Solvers;

namespace SlamBench.Cli.Commands;

internal sealed class SolveCommand : SlamCommand
{
    private readonly Argument<string> file;
    private readonly Option<string> solverName, output, truth, covariance, plot, repeat;
    private readonly Option<bool> ellipses, json;
    private readonly GraphInput input;
    private readonly GraphOutput format;
    private readonly RfmFlags rfm;

    public SolveCommand()
        : base(
            "solve",
            "Estimate the trajectory and map of a g2o, TORO or GTSAM file.",
            "solve victoria_park.txt --out estimate.g2o --plot map.png",
            "solve run.graph --solver rfm --truth truth.g2o --json")
    {
        file = Operand<string>("FILE", "The graph; - for standard input");
        solverName = Text("--solver", "NAME", $"One of {string.Join(", ", SolverCatalog.Names)} [default: {SolverCatalog.Auto}]");
        output = Text("--out", "FILE", "Write the estimate, as .g2o, .graph or .tum");
        truth = Text("--truth", "FILE", "Score the estimate against these poses");
        covariance = Text("--covariance", "FILE", "Write every vertex's marginal covariance as CSV");
        plot = Text("--plot", "FILE", "Draw trajectory and map, as .png or .svg");
        ellipses = Flag("--ellipses", "Add 95% covariance ellipses to the plot, as --covariance also does");
        repeat = Text("--repeat", "N", "Report the median time of N solves after warming up");
        json = Flag("--json", "Print one JSON object");
        (input, format, rfm) = (new(this), new(this), new(this));
    }

    protected override int Run(ParseResult parsed)
    {
        var (path, outPath, truthPath) = (parsed.GetRequiredValue(file), parsed.GetValue(output), parsed.GetValue(truth));
        var (covariancePath, plotPath) = (parsed.GetValue(covariance), parsed.GetValue(plot));
        var solver = SolverCatalog.Create(parsed.GetValue(solverName) ?? SolverCatalog.Auto, rfm.Read(parsed));
        var outFormat = outPath is null ? default : format.FormatOf(parsed, outPath, GraphFormat.G2o);
        var repeats = parsed.Count(repeat, most: 1_000_000);
        GraphOutput.RequireDistinct(path, outPath, covariancePath, plotPath);
        GraphOutput.RequireDistinct(truthPath, outPath, covariancePath, plotPath);
        RequireUsable(plotPath, parsed.GetValue(ellipses), toStandardOutput: outPath == "-" || covariancePath == "-");

        var graph = input.Read(parsed, path);
        var dataset = graph.RequireDataset();
        var truthValues = truthPath is null ? graph.Truth : GraphInput.ReadVertices(truthPath, asTruth: true);
        var (result, seconds) = SolveTimer.Run(solver, dataset, repeats);
        var facts = Describe(solver, dataset, result, seconds);
        if (result.Estimate is not { } estimate)
        {
            facts.Print(parsed.GetValue(json));
            Terminal.Error($"{graph.Name}: no estimate: {result.Message}");
            return ExitCode.Failed;
        }

        if (result.Message is not null)
        {
            Terminal.Warn(result.Message);
        }

        if (truthValues is not null)
        {
            facts.Number("rmse_position", EvaluateCommand.Compare(estimate, truthValues, truthPath ?? graph.Name, align: false).RmsePosition);
        }

        var needsCovariances = covariancePath is not null || parsed.GetValue(ellipses);
        var covariances = needsCovariances ? solver.Covariances(dataset, estimate) : null;
        if (needsCovariances && covariances is null)
        {
            Terminal.Error($"{graph.Name}: there are no covariances, as the measurements leave some vertex free to move; nothing was written");
            return ExitCode.Failed;
        }

        using var files = new OutputFiles();
        if (outPath is not null)
        {
            files.AddText(outPath, text => GraphWriter.Write(text, outFormat, estimate));
        }

        if (covariancePath is not null)
        {
            files.AddText(covariancePath, text => CovarianceWriter.Write(text, estimate, covariances!));
        }

        if (plotPath is not null)
        {
            AddPlot(files, plotPath, $"{Path.GetFileName(graph.Name)}, {solver.Name}", estimate, truthValues, covariances);
        }

        files.Commit();
        facts.Print(parsed.GetValue(json));
        return ExitCode.Done;
    }

    private static void RequireUsable(string? plotPath, bool withEllipses, bool toStandardOutput)
    {
        if (toStandardOutput)
        {
            throw new InputException("standard output carries the summary of the solve; name a file to write");
        }

        if (plotPath is null ? withEllipses : Path.GetExtension(plotPath).ToUpperInvariant() is not (".PNG" or ".SVG"))
        {
            throw new InputException("a plot needs --plot with a file name that ends in .png or .svg");
        }
    }

    private static Facts Describe(ISolver solver, Dataset dataset, SolveResult result, double seconds) => new Facts()
        .Word("solver", solver.Name).Word("status", RunStatus.Of(result.Status))
        .Number("poses", dataset.PoseCount).Number("landmarks", dataset.LandmarkCount)
        .Number("chi2", result.Estimate is null ? null : ChiSquared.Of(dataset, result.Estimate)).Number("cost", result.Cost)
        .Number("iterations", result.Iterations).Number("factorizations", result.Factorizations).Number("seconds", seconds);

    private static void AddPlot(OutputFiles files, string path, string title, Estimate estimate, Estimate? truth, Marginals? covariances)
    {
        if (Figure.Obstacle() is { } obstacle)
        {
            Terminal.Warn($"{path} was not drawn: {obstacle}");
            return;
        }

        var figure = TrackCharts.Solution(title, estimate, truth, covariances);
        files.Add(path, stream => stream.Write(path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase) ? figure.ToSvg() : figure.ToPng(scale: 4)));
    }
}
