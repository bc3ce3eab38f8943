using System.Diagnostics;
using SlamBench.Grid;
using SlamBench.Results;
using Spectre.Console;

namespace SlamBench.Cli;

/// <summary>
/// A grid's progress on standard error: a bar on a terminal, and otherwise a plain line now and then.
/// </summary>
internal sealed class ProgressDisplay
{
    private static readonly TimeSpan LineInterval = TimeSpan.FromSeconds(5);

    private readonly Stopwatch clock = new();
    private int resumed = -1;
    private TimeSpan lastLine;

    public static ResultSet While(Func<Action<GridProgress>, ResultSet> run)
    {
        var display = new ProgressDisplay();
        var console = Console.IsErrorRedirected ? null : ErrorConsole();
        if (console?.Profile.Capabilities.Ansi != true)
        {
            return run(display.PrintLine);
        }

        var bar = console.Progress()
            .Columns(new ProgressBarColumn { Width = 30 }, new PercentageColumn(), new TaskDescriptionColumn());
        return bar.Start(context =>
        {
            var task = context.AddTask("starting");
            return run(progress => display.UpdateBar(task, progress));
        });
    }

    private static IAnsiConsole ErrorConsole() => AnsiConsole.Create(new()
    {
        Out = new AnsiConsoleOutput(Console.Error),
        Interactive = InteractionSupport.Yes,
    });

    private void UpdateBar(ProgressTask task, GridProgress progress)
    {
        task.Description = Describe(progress);
        task.MaxValue = Math.Max(progress.Total, 1);
        task.Value = progress.Done;
    }

    private void PrintLine(GridProgress progress)
    {
        if (resumed < 0 || progress.Done == progress.Total || clock.Elapsed - lastLine >= LineInterval)
        {
            lastLine = clock.Elapsed;
            Terminal.Note(Describe(progress));
        }
    }

    private string Describe(GridProgress progress)
    {
        if (resumed < 0)
        {
            resumed = progress.Done;
            clock.Start();
        }

        var resumedNote = resumed > 0 ? Invariant($" ({resumed} resumed)") : "";
        var count = Invariant($"{progress.Done}/{progress.Total} runs{resumedNote}");
        if (progress.Done == resumed)
        {
            return count;
        }

        if (progress.Done == progress.Total)
        {
            return $"{count} in {Clock(clock.Elapsed)}";
        }

        var timePerRun = clock.Elapsed / (progress.Done - resumed);
        return $"{count}, {Clock(timePerRun * (progress.Total - progress.Done))} left";

        static string Clock(TimeSpan time) => Invariant($"{(int)time.TotalMinutes}:{time.Seconds:00}");
    }
}
