using System.Runtime.CompilerServices;
using SlamBench.Cli.Commands;
using SlamBench.Reports.Charts;

namespace SlamBench.Cli;

/// <summary>The files that solve can write: the estimate, its covariances, what was rejected, and a picture.</summary>
internal sealed class SolveOutputs(SlamCommand command)
{
    private readonly Option<string> output = command.Text(
        "--out", "FILE", "Write the estimate, as .g2o, .graph, .pyfg or .tum");

    private readonly GraphOutput format = new(command);

    private readonly Option<string> covariance = command.Text(
        "--covariance", "FILE", "Write every vertex's marginal covariance as CSV");

    private readonly Option<string> rejected = command.Text(
        "--rejected", "FILE", "With --solver robust, list the lines that it rejected as CSV");

    private readonly Option<string> plot = command.Text(
        "--plot", "FILE", "Draw trajectory and map, as .png, .svg or .pdf");

    private readonly Option<bool> ellipses = command.Flag(
        "--ellipses", "Add 95% covariance ellipses to the plot, as --covariance also does");

    public bool NeedCovariances(ParseResult parsed) =>
        parsed.GetValue(covariance) is not null || parsed.GetValue(ellipses);

    public string?[] Paths(ParseResult parsed) =>
        [parsed.GetValue(output), parsed.GetValue(covariance), parsed.GetValue(rejected), parsed.GetValue(plot)];

    /// <summary>Refuses what could not be written, before any time goes into solving.</summary>
    public void RequireUsable(ParseResult parsed, bool solverRejects)
    {
        if (parsed.GetValue(rejected) is not null && !solverRejects)
        {
            throw new InputException($"{rejected.Name} needs --solver robust; the other solvers reject nothing");
        }

        var outPath = parsed.GetValue(output);
        if (outPath == "-" || parsed.GetValue(covariance) == "-" || parsed.GetValue(rejected) == "-")
        {
            throw new InputException("standard output carries the summary of the solve; name a file to write");
        }

        var plotPath = parsed.GetValue(plot);
        var wantsPlot = plotPath is not null || parsed.GetValue(ellipses);
        if (wantsPlot && Path.GetExtension(plotPath)?.ToUpperInvariant() is not (".PNG" or ".SVG" or ".PDF"))
        {
            throw new InputException("a plot needs --plot with a file name that ends in .png, .svg or .pdf");
        }

        _ = format.FormatOf(parsed, outPath ?? "", GraphFormat.G2o);
    }

    public void RequireRoomFor(ParseResult parsed, FactorGraph dataset)
    {
        if (dataset.IsSpatial && parsed.GetValue(output) is { } outPath)
        {
            SpatialWriter.RequireSpatial(format.FormatOf(parsed, outPath, GraphFormat.G2o));
        }
    }

    public void Write(
        ParseResult parsed,
        GraphFile source,
        string title,
        IEstimate estimate,
        IReadOnlyList<Pose3>? truth,
        IMarginals? covariances,
        RejectedMeasurements? leftOut)
    {
        using var files = new OutputFiles();
        if (parsed.GetValue(output) is { } outPath)
        {
            var outFormat = format.FormatOf(parsed, outPath, GraphFormat.G2o);
            var options = new WriteOptions { Times = source.Times, PlanesOf = source.Measurements };
            files.AddText(outPath, text => GraphWriter.WriteAny(text, outFormat, estimate, options: options));
            foreach (var problem in Conversion.IdProblems(estimate.PoseIds, estimate.LandmarkIds, outFormat))
            {
                Terminal.Warn($"{outPath}: {problem}");
            }
        }

        if (parsed.GetValue(covariance) is { } covariancePath && covariances is not null)
        {
            files.AddText(covariancePath, text => CovarianceWriter.Write(text, estimate, covariances));
        }

        if (parsed.GetValue(rejected) is { } rejectedPath && leftOut is not null)
        {
            files.AddText(rejectedPath, text => text.Write(leftOut.ToCsv()));
        }

        // The native solve is never given a plot to draw, and this leaves the chart libraries out of it.
        if (RuntimeFeature.IsDynamicCodeSupported && parsed.GetValue(plot) is { } plotPath)
        {
            Figure Draw() => SolutionChart.Of(title, estimate, truth, covariances, leftOut?.Segments() ?? []);
            AddPlot(files, plotPath, Draw);
        }

        files.Commit();
    }

    private static void AddPlot(OutputFiles files, string path, Func<Figure> draw)
    {
        if (Figure.Obstacle() is { } obstacle)
        {
            Terminal.Warn($"{path} was not drawn: {obstacle}");
            return;
        }

        var figure = draw();
        files.Add(path, stream => stream.Write(Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".SVG" => figure.ToSvg(),
            ".PDF" => figure.ToPdf(),
            _ => figure.ToPng(scale: 4),
        }));
    }
}
