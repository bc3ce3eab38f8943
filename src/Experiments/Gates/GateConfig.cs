using System.Text.Json.Serialization;
using SlamBench.Files;

namespace SlamBench.Gates;

/// <summary>
/// How much worse a candidate may be, and what it must meet outright. A misspelt setting is refused, since it would
/// otherwise loosen nothing and say nothing.
/// </summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record GateConfig
{
    /// <summary>Runs per solver that may newly be catastrophic or unsolved.</summary>
    public int NewFailures { get; init; }

    /// <summary>Runs per solver that may no longer converge.</summary>
    public int NewUnconverged { get; init; }

    /// <summary>Runs per solver that may lack a quantity which the baseline has.</summary>
    public int RunsWithLostQuantities { get; init; }

    /// <summary>Runs per solver and check that may be beyond the tolerance for one run.</summary>
    public int WorseRuns { get; init; }

    /// <summary>Of the mean, as a fraction. A run whose chi2 falls by more than this has clearly got better.</summary>
    public double Chi2Tolerance { get; init; } = 0.0005;

    public double RunChi2Tolerance { get; init; } = 0.0005;

    /// <summary>Of the mean error in position, heading and landmarks, as a fraction.</summary>
    public double RmseTolerance { get; init; } = 0.02;

    public double RunRmseTolerance { get; init; } = 0.10;

    /// <summary>By what fraction the mean NEES may move further from honest.</summary>
    public double NeesTolerance { get; init; } = 0.10;

    public double RunNeesTolerance { get; init; } = 1;

    /// <summary>By how much a cell's mean precision or recall may fall.</summary>
    public double RejectionTolerance { get; init; } = 0.02;

    public double ExtraIterationsPerSolve { get; init; } = 0.25;

    public double ExtraFactorizationsPerSolve { get; init; } = 0.25;

    public double AllocationTolerance { get; init; } = 0.10;

    public double TimeTolerance { get; init; } = 0.15;

    /// <summary>If false, time is reported and never fails the gate.</summary>
    public bool FailOnTime { get; init; } = true;

    public bool FailOnInconclusive { get; init; }

    /// <summary>Runs per solver that may have no estimate.</summary>
    public int? MaxUnsolved { get; init; }

    /// <summary>Runs per solver that may be above the failure threshold.</summary>
    public int? MaxCatastrophic { get; init; }

    /// <summary>Of any run, as a fraction of its reference optimum.</summary>
    public double? MaxChi2Gap { get; init; }

    /// <summary>Of any run's positions, in metres.</summary>
    public double? MaxRmse { get; init; }

    /// <summary>Of any cell's median.</summary>
    public double? MaxSeconds { get; init; }

    internal bool HasLimits => Limits.Any();

    private IEnumerable<double> Limits =>
        new[] { MaxUnsolved, MaxCatastrophic, MaxChi2Gap, MaxRmse, MaxSeconds }.OfType<double>();

    public static GateConfig Read(string path)
    {
        var config = JsonFile.Read<GateConfig>(path);
        double[] tolerances =
        [
            config.NewFailures, config.NewUnconverged, config.RunsWithLostQuantities, config.WorseRuns,
            config.Chi2Tolerance, config.RunChi2Tolerance,
            config.RmseTolerance, config.RunRmseTolerance,
            config.RejectionTolerance,
            config.ExtraIterationsPerSolve, config.ExtraFactorizationsPerSolve,
            config.AllocationTolerance, config.TimeTolerance,
            config.NeesTolerance, config.RunNeesTolerance,
            .. config.Limits,
        ];
        return tolerances.All(tolerance => tolerance is >= 0 and < double.PositiveInfinity)
            ? config
            : throw InputException.In(path, "a tolerance or limit is negative or not finite");
    }
}
