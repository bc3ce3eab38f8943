using System.Text.Json.Serialization;
using SlamBench.Files;

namespace SlamBench.Gates;

/// <summary>How much worse a candidate may be. A misspelt setting is refused, since it would otherwise loosen nothing and say nothing.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record GateConfig
{
    /// <summary>Runs per solver that may newly be catastrophic or unsolved.</summary>
    public int NewFailures { get; init; }

    /// <summary>As a fraction of the baseline's position RMSE.</summary>
    public double RmseTolerance { get; init; } = 0.02;

    public double ExtraIterationsPerSolve { get; init; } = 0.25;

    public double ExtraFactorizationsPerSolve { get; init; } = 0.25;

    public double AllocationTolerance { get; init; } = 0.10;

    public double TimeTolerance { get; init; } = 0.15;

    /// <summary>If false, time is reported and never fails the gate.</summary>
    public bool FailOnTime { get; init; } = true;

    public bool FailOnInconclusive { get; init; }

    public static GateConfig Read(string path)
    {
        var config = JsonFile.Read<GateConfig>(path);
        double[] tolerances = [config.NewFailures, config.RmseTolerance, config.ExtraIterationsPerSolve, config.ExtraFactorizationsPerSolve, config.AllocationTolerance, config.TimeTolerance];
        return tolerances.All(tolerance => tolerance is >= 0 and < double.PositiveInfinity) ? config : throw InputException.In(path, "a tolerance is negative or not finite");
    }
}
