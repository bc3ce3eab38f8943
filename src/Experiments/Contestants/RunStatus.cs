namespace SlamBench.Contestants;

/// <summary>The statuses in <c>runs.csv</c> and in <c>solve --json</c>.</summary>
internal static class RunStatus
{
    public const string Converged = "converged";
    public const string IterationLimit = "iteration_limit";
    public const string Stalled = "stalled";
    public const string NotConverged = "not_converged";

    public const string Failed = "failed";
    public const string Crashed = "crashed";
    public const string Timeout = "timeout";
    public const string NoOutput = "no_output";
    public const string PartialOutput = "partial_output";
    public const string InvalidOutput = "invalid_output";

    public static IReadOnlyList<string> WithEstimate { get; } = [Converged, IterationLimit, Stalled, NotConverged];

    public static IReadOnlyList<string> WithoutEstimate { get; } =
        [Failed, Crashed, Timeout, NoOutput, PartialOutput, InvalidOutput];

    public static bool HasEstimate(string status) => status is Converged or IterationLimit or Stalled or NotConverged;

    public static string Of(SolveStatus status) => status switch
    {
        SolveStatus.Converged => Converged,
        SolveStatus.IterationLimit => IterationLimit,
        SolveStatus.Stalled => Stalled,
        _ => Failed,
    };
}
