using System.Diagnostics;

namespace SlamBench.Cli;

/// <summary>
/// Shows on standard error that the solves of this thread are getting on, once they have lasted a while.
/// </summary>
internal sealed class Heartbeat : IDisposable
{
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(2), Interval = TimeSpan.FromSeconds(3);

    private readonly SolveProgress progress = SolveProgress.Current = new();
    private readonly long start = Stopwatch.GetTimestamp();
    private readonly Timer timer;

    public Heartbeat() => timer = new(_ => Show(), null, Silence, Interval);

    public void Dispose()
    {
        timer.Dispose();
        SolveProgress.Current = null;
    }

    private void Show()
    {
        var cost = double.IsNaN(progress.Cost) ? "" : Invariant($", cost {progress.Cost:G7}");
        var memory = Memory.NativePages.Describe(Environment.WorkingSet);
        var seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        var factorizations = progress.Factorizations;
        Terminal.Note(Invariant($"working: {seconds:0} s, {factorizations} factorisations{cost}, {memory} in use"));
    }
}
