using System.Diagnostics;
using System.Text.Json;

namespace SlamBench.Benchmarks;

internal readonly record struct CeresRun(double Chi2, int Iterations, double Seconds, double StepSeconds);

/// <summary>Calls one of the programs in <c>benchmarks/ceres</c>.</summary>
internal static class CeresDriver
{
    public const int Repeats = 3;

    /// <param name="driver">The program.</param>
    /// <param name="mode">Its third argument: the residual in the plane, the sparse library in 3D.</param>
    /// <param name="dataset">What to solve.</param>
    /// <param name="start">By default, dead reckoning.</param>
    public static CeresRun Solve(string driver, string mode, FactorGraph dataset, IEstimate? start = null)
    {
        var scratch = Directory.CreateTempSubdirectory("slambench-");
        try
        {
            var input = Path.Combine(scratch.FullName, "input");
            File.WriteAllBytes(input, Workloads.AsText(dataset, start));
            var call = new ProcessStartInfo(driver, [input, Path.Combine(scratch.FullName, "estimate.g2o"), mode, Invariant($"{Repeats}")]) { RedirectStandardOutput = true };
            (call.Environment["OPENBLAS_NUM_THREADS"], call.Environment["OMP_THREAD_LIMIT"]) = ("1", "1");
            using var process = Process.Start(call)!;
            var line = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            using var json = process.ExitCode == 0 ? JsonDocument.Parse(line) : throw InputException.In(driver, "it could not solve the dataset");
            return new(Number("chi2"), (int)Number("iterations"), Number("seconds"), Number("step_seconds"));

            double Number(string name) => json.RootElement.GetProperty(name).GetDouble();
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }
}
