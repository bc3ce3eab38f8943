using System.Runtime.InteropServices;
using SlamBench.Contestants;
using SlamBench.Files;
using SlamBench.Grid;
using SlamBench.Problems;
using SlamBench.Results;
using SlamBench.Running;
using SlamBench.Solvers;

namespace SlamBench.Cli.Commands;

/// <summary>What reproduce and bench share: solvers, a results folder, and running one into the other.</summary>
internal abstract class GridCommand : SlamCommand
{
    private const string DefaultFolder = "slambench-results";
    private const double DefaultTimeoutSeconds = 60;
    private const int MostJobs = 512;

    private readonly string[] defaultSolvers;
    private readonly Option<string> output, runs, seed, solvers, jobs, threshold, externalFormat, timeout, shard;
    private readonly Option<string[]> external;
    private readonly Option<bool> align, certify, fresh;
    private readonly ChartFlags charts;
    private readonly RfmFlags rfm;
    private readonly OutlierFlags outliers;
    private readonly RotationErrorFlag rotationError;

    protected GridCommand(
        string name, string description, string[] defaultSolvers, string defaultRuns, params string[] examples)
        : base(name, description, examples)
    {
        this.defaultSolvers = defaultSolvers;
        output = Text("--out", "DIR", $"The results folder [default: {DefaultFolder}]");
        runs = Text("--runs", "N", $"Runs per cell [default: {defaultRuns}]");
        seed = Text("--seed", "N", "The seed of all noise [default: 1]");
        solvers = Text(
            "--solvers",
            "NAME,...",
            $"Any of {string.Join(", ", SolverCatalog.Names)}; or none "
            + $"[default: {string.Join(",", defaultSolvers)}; with outliers, rfm,robust]");
        jobs = Text("--jobs", "N", "Runs at a time [default: all cores, or 1 where runs are only timed]");
        threshold = Text(
            "--failure-threshold",
            "METRES|PERCENT",
            "The RMSE above which a run is catastrophic, as 20.02 or as 2% of the route "
            + "[default: 20.02 on a planar map; 1% of the map's extent from a clean optimum; "
            + "otherwise ten times the floor]");
        external = Declare(new Option<string[]>("--external")
        {
            HelpName = "NAME=COMMAND",
            Description =
                "Also run a program, without a shell, that reads {input} and writes g2o to {output}; may be repeated",
        });
        externalFormat = Text(
            "--external-format",
            "graph|g2o|pyfg",
            "The format of {input} [default: graph, and g2o in 3D]",
            "--input-format");
        rotationError = new(this, "--external-rotation-error", "{input}");
        timeout = Text(
            "--timeout",
            "SECONDS",
            Invariant($"How long an external program may take per run [default: {DefaultTimeoutSeconds}]"));
        shard = Text("--shard", "I/N", "Make only the I-th of N parts of the grid, I from 1; see merge");
        align = Flag(
            "--align",
            "Move each estimate rigidly onto the truth before scoring it, for solvers that choose their own frame");
        certify = Flag("--certify", "Prove the optimum of each run, and give every estimate its gap to that");
        fresh = Flag("--fresh", "Discard the results in the folder instead of resuming or extending them");
        outliers = new(this, "SHARE,...");
        charts = new(this);
        rfm = new(this);
    }

    /// <summary>The problems and their levels, with the defaults of all other options.</summary>
    protected abstract GridOptions Problems(ParseResult parsed);

    /// <summary>The runner checks again once it knows what the problems and the solvers' commands read.</summary>
    protected override FileUses FilesOf(ParseResult parsed) =>
        new([], new ResultsFolder(parsed.GetValue(output) ?? DefaultFolder).Records);

    protected override int Run(ParseResult parsed)
    {
        var options = ReadOptions(parsed);
        var folder = parsed.GetValue(output) ?? DefaultFolder;
        IContestant[] contestants = [.. BuiltIn(parsed, options), .. External(parsed)];
        using var runner = new GridRunner(new(options, contestants), folder, options.Fresh);
        if (runner.Manifest.ToolVersion != Manifest.CurrentTool)
        {
            Terminal.Warn(
                $"{folder} was started by SlamBench {runner.Manifest.ToolVersion}; "
                + "pass --fresh to solve its runs again with this version");
        }

        runner.Warnings.ForEach(Terminal.Warn);
        if (RunUntilInterrupted(runner) is not { } results)
        {
            return ExitCode.Interrupted;
        }

        charts.Publish(parsed, results);
        return ResultsDisplay.ReportFailures(results);
    }

    private static ResultSet? RunUntilInterrupted(GridRunner runner)
    {
        using var interruption = new CancellationTokenSource();
        using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
        using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
        try
        {
            var results = ProgressDisplay.While(report => runner.Run(report, interruption.Token));
            if (runner.HadNothingToDo)
            {
                Terminal.Warn(
                    "every run was in the folder already, so nothing was solved; pass --fresh if a solver has changed");
            }

            return results;
        }
        catch (OperationCanceledException)
        {
            Terminal.Note("Interrupted. Finished runs are saved, and the same command resumes (leave out --fresh).");
            return null;
        }

        void Interrupt(PosixSignalContext signal)
        {
            // A second signal ends the process at once.
            signal.Cancel = !interruption.IsCancellationRequested;
            interruption.Cancel();
        }
    }

    private GridOptions ReadOptions(ParseResult parsed)
    {
        var preset = Problems(parsed);
        return preset with
        {
            Runs = parsed.Count(runs) ?? preset.Runs,
            Seed = parsed.Long(seed) ?? preset.Seed,
            Jobs = parsed.Count(jobs, most: MostJobs) ?? preset.Jobs,
            GivenThreshold = parsed.GetValue(threshold),
            Shard = parsed.GetValue(shard) is { } text ? Shard.Parse(text) : null,
            OutlierShares = outliers.Shares(parsed) ?? preset.OutlierShares,
            OutlierKind = outliers.Kind(parsed),
            Align = parsed.GetValue(align),
            Certify = parsed.GetValue(certify),
            Fresh = parsed.GetValue(fresh),
            Rfm = rfm.Read(parsed),
            Cache = PublicNames.Cache,
        };
    }

    private IEnumerable<IContestant> BuiltIn(ParseResult parsed, GridOptions options)
    {
        // Users may list their external solvers here too.
        var definitions = parsed.GetValue(external) ?? [];
        var externalNames = definitions.Select(definition => definition.Split('=')[0]).Except(SolverCatalog.Names);
        var listed = parsed.List(solvers) ?? DefaultSolvers(options);
        return listed
            .Where(name => name != "none" && !externalNames.Contains(name))
            .Select(name => new InProcessContestant(SolverCatalog.Find(name, options.Rfm)));
    }

    private IEnumerable<string> DefaultSolvers(GridOptions options)
    {
        // Outliers fill the factor in, so a plain solver that iterates takes minutes.
        if (options.HasOutliers)
        {
            return [SolverCatalog.Rfm, SolverCatalog.Robust];
        }

        // In 3D the baseline's residual is the smooth one already.
        var onlySpatialMaps = options.Datasets.Count == 0
            && options.Maps.All(map => Hills.Names(Names.SplitLabel(map).Source));
        return onlySpatialMaps ? defaultSolvers.Except([SolverCatalog.Smooth]) : defaultSolvers;
    }

    private IEnumerable<IContestant> External(ParseResult parsed)
    {
        var format = parsed.Choice(externalFormat, "g2o", "graph", "pyfg") switch
        {
            0 => GraphFormat.G2o,
            2 => GraphFormat.PyFg,
            _ => GraphFormat.Graph,
        };
        var error = rotationError.Read(parsed, Problems(parsed).Reading);
        var seconds = parsed.Number(timeout) ?? DefaultTimeoutSeconds;
        foreach (var definition in parsed.GetValue(external) ?? [])
        {
            if (definition.Split('=', 2) is not [var name, var command])
            {
                throw new InputException($"--external: {InputException.Quote(definition)} is not NAME=COMMAND");
            }

            yield return new ExternalContestant(name, command, format, seconds, error);
        }
    }
}
