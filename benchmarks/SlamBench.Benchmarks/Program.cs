using System.Globalization;
using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;
using SlamBench.Benchmarks;

try
{
    switch (args)
    {
        case ["ceres", var driver, .. var files]:
            CeresComparison.Print(driver, files);
            return 0;
        case ["ceres3", var driver, .. var files]:
            SpatialBenchmarks.PrintAgainstCeres(driver, files);
            return 0;
        case ["scaling3"]:
            SpatialBenchmarks.PrintScaling();
            return 0;
        case ["scaling", var folder]:
            Scaling.Write(folder);
            return 0;
        case ["speed", var build, var solver, var driver, .. var files]:
            ReleaseComparison.PrintSpeed(new(build), solver, driver, files);
            return 0;
        case ["reliability", var build, var draws, .. var files]:
            int[] ends = [1, .. draws.Split('-').Select(end => int.Parse(end, CultureInfo.InvariantCulture))];
            ReleaseComparison.PrintReliability(new(build), ends[^2], ends[^1], files);
            return 0;
        case ["robust" or "robust-cauchy", var kinds, var range, .. var files]:
            int[] limits = [1, .. range.Split('-').Select(end => int.Parse(end, CultureInfo.InvariantCulture))];
            int[] runs = [.. Enumerable.Range(limits[^2], limits[^1] - limits[^2] + 1)];
            RobustTrial.Print(kinds.Split(','), runs, withCauchy: args[0] == "robust-cauchy", files);
            return 0;
        case ["robust-time", var kinds, .. var files]:
            RobustTiming.Print(kinds.Split(','), files);
            return 0;
        case ["certificate", .. var files]:
            CertificateTrial.PrintCosts(files);
            return 0;
        default:
            // In process, so that the runtime settings are the tool's own.
            var job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithIterationTime(TimeInterval.FromMilliseconds(200)).WithWarmupCount(5).WithIterationCount(15);
            var config = DefaultConfig.Instance.AddJob(job).AddDiagnoser(MemoryDiagnoser.Default).AddColumn(StatisticColumn.Median).WithOption(ConfigOptions.JoinSummary, true);
            var summaries = BenchmarkSwitcher.FromAssembly(typeof(Scaling).Assembly).Run(args is [] ? ["--filter", "*"] : args, config);
            return summaries.All(summary => summary.Reports.All(report => report.Success)) ? 0 : 1;
    }
}
catch (InputException e)
{
    Console.Error.WriteLine($"error: {e.Message}");
    return 2;
}
