using SlamBench.Contestants;
using SlamBench.Reports;
using SlamBench.Running;
using SlamBench.Solvers;

namespace SlamBench.Grid;

/// <summary>What a finished grid produced.</summary>
public sealed class BenchmarkResult
{
    internal BenchmarkResult(IReadOnlyList<RunRecord> runs, IReadOnlyList<string> warnings)
    {
        Runs = runs;
        Warnings = warnings;
    }

    /// <summary>The rows of <c>runs.csv</c>.</summary>
    public IReadOnlyList<RunRecord> Runs { get; }

    /// <summary>What could not be written, such as charts where the graphics library does not load.</summary>
    public IReadOnlyList<string> Warnings { get; }
}

/// <summary>
/// The runner behind <c>slambench reproduce</c> and <c>slambench bench</c>, for solvers written in .NET.
/// </summary>
public static class Benchmark
{
    /// <summary>
    /// Gives every solver the same datasets and writes a results folder, or resumes or extends the one that is there.
    /// Each solver is first warmed up on a small dataset. One that throws gets the status <c>crashed</c> for that run.
    /// </summary>
    /// <exception cref="InputException">
    /// An option is not valid, or the folder holds something else, is in use or cannot be written.
    /// </exception>
    public static BenchmarkResult Run(
        GridOptions options,
        IEnumerable<ISolver> solvers,
        string folder,
        IProgress<GridProgress>? progress = null,
        CancellationToken cancellation = default) =>
        Run(options, solvers.Select(AnySolver.Of), folder, progress, cancellation);

    /// <summary>
    /// The same for 3D solvers, on <c>hills:</c> maps or 3D datasets. A grid with data of both kinds takes solvers that
    /// implement both interfaces.
    /// </summary>
    /// <exception cref="InputException">
    /// An option is not valid, or the folder holds something else, is in use or cannot be written.
    /// </exception>
    public static BenchmarkResult Run3(
        GridOptions options,
        IEnumerable<ISolver3> solvers,
        string folder,
        IProgress<GridProgress>? progress = null,
        CancellationToken cancellation = default) =>
        Run(options, solvers.Select(AnySolver.Of), folder, progress, cancellation);

    private static BenchmarkResult Run(
        GridOptions options,
        IEnumerable<AnySolver> solvers,
        string folder,
        IProgress<GridProgress>? progress,
        CancellationToken cancellation)
    {
        IContestant[] contestants = [.. solvers.Select(solver => new InProcessContestant(solver))];
        using var runner = new GridRunner(new(options, contestants), folder, options.Fresh);
        var results = runner.Run(step => progress?.Report(step), cancellation);
        var reportWarnings = ReportWriter.Write(new(results), options.Charts, options.Pdf);
        return new(results.Records, [.. runner.Warnings, .. reportWarnings]);
    }
}
