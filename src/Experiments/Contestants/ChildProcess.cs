using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace SlamBench.Contestants;

/// <summary>
/// How a program ended, with the end of what it printed. The exit code is null if it was killed for taking too long.
/// </summary>
internal sealed record ChildProcess(int? ExitCode, double Seconds, string Output, string Errors)
{
    private const int KeptCharacters = 1 << 20;

    /// <summary>A process that the program left behind can hold its pipes open for ever.</summary>
    private static readonly TimeSpan DrainTime = TimeSpan.FromSeconds(1);

    /// <summary>
    /// Starts a program with no shell and no input. On timeout or cancellation its whole process tree is killed.
    /// </summary>
    public static ChildProcess Run(
        string program, IEnumerable<string> arguments, TimeSpan timeout, CancellationToken cancellation)
    {
        var start = Stopwatch.GetTimestamp();
        using var process = Process.Start(new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        process.StandardInput.Close();
        var output = new Tail(process.StandardOutput);
        var errors = new Tail(process.StandardError);
        bool exited;
        using (cancellation.Register(() => KillTree(process)))
        {
            exited = process.WaitForExit(timeout);
        }

        var seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        if (!exited)
        {
            KillTree(process);
            process.WaitForExit(DrainTime);
        }

        if (exited && process.ExitCode != 0)
        {
            WaitForOwnSignal(process.ExitCode, cancellation);
        }

        cancellation.ThrowIfCancellationRequested();
        Task.WaitAll([output.Reading, errors.Reading], DrainTime);
        return new(exited ? process.ExitCode : null, seconds, output.Text, errors.Text);
    }

    /// <summary>Whether a program that ends so was stopped by Ctrl-C or by a request to terminate.</summary>
    public static bool IsInterruption(int exitCode)
    {
        const int Interrupted = 130, Terminated = 143, InterruptedOnWindows = unchecked((int)0xC000013A);
        return exitCode is Interrupted or Terminated or InterruptedOnWindows;
    }

    /// <summary>Ctrl-C reaches the child and us together, and its death must not be taken for a crash.</summary>
    private static void WaitForOwnSignal(int exitCode, CancellationToken cancellation)
    {
        const int AfterSignalMilliseconds = 500, AfterFailureMilliseconds = 20;
        var wasSignalled = IsInterruption(exitCode);
        cancellation.WaitHandle.WaitOne(wasSignalled ? AfterSignalMilliseconds : AfterFailureMilliseconds);
    }

    private static void KillTree(Process process)
    {
        try
        {
            process.Kill(entireProcessTree: true);
        }
        catch (Exception e) when (e is InvalidOperationException or AggregateException or Win32Exception)
        {
            // It has ended already, or part of it is not ours to kill.
        }
    }

    /// <summary>Drains a pipe, so that the program never blocks on it, and keeps only the end.</summary>
    private sealed class Tail
    {
        private readonly StringBuilder kept = new();

        public Tail(StreamReader pipe) =>
            Reading = Task.Factory.StartNew(() => Drain(pipe), TaskCreationOptions.LongRunning);

        public Task Reading { get; }

        public string Text
        {
            get
            {
                lock (kept)
                {
                    return kept.ToString();
                }
            }
        }

        private void Drain(StreamReader pipe)
        {
            using (pipe)
            {
                var block = new char[4096];
                for (int count; (count = pipe.Read(block)) > 0;)
                {
                    lock (kept)
                    {
                        kept.Append(block, 0, count);
                        if (kept.Length > 2 * KeptCharacters)
                        {
                            kept.Remove(0, kept.Length - KeptCharacters);
                        }
                    }
                }
            }
        }
    }
}
