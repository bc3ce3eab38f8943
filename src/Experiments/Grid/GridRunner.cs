using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using SlamBench.Files;
using SlamBench.Simulation;
using SlamBench.Solvers;

namespace SlamBench.Grid;

/// <summary>How far a grid has come.</summary>
/// <param name="Done">The runs that are saved, those of an earlier process included.</param>
/// <param name="Total">The runs in all.</param>
public readonly record struct GridProgress(int Done, int Total);

/// <summary>Runs an experiment into a results folder, or resumes it there. The folder is locked until this is disposed.</summary>
internal sealed class GridRunner : IDisposable
{
    private readonly Experiment experiment;
    private readonly ResultsFolder folder;
    private readonly IDisposable folderLock;
    private readonly Lock saving = new();

    /// <exception cref="InputException">The folder holds something else, or is in use. It is left untouched.</exception>
    public GridRunner(Experiment experiment, string path, bool fresh)
    {
        (this.experiment, folder) = (experiment, new(path));

        // Checked before locking, so that a refusal writes nothing, and again after, in case another process came between.
        CheckFolder(fresh);
        folderLock = folder.Lock();
        try
        {
            var existing = CheckFolder(fresh);
            Manifest = existing ?? experiment.Manifest;
            if (existing is null)
            {
                folder.DiscardResults();
                OutputFiles.WriteText(folder.Manifest, JsonFile.Write(Manifest));
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>The folder's manifest, which on resuming is that of the first process.</summary>
    public Manifest Manifest { get; }

    /// <summary>Whether <see cref="Run"/> found every run in the folder already.</summary>
    public bool HadNothingToDo { get; private set; }

    public Results Run(Action<GridProgress> report, CancellationToken cancellation)
    {
        var trajectories = new Trajectories(folder, Manifest);
        using var journal = new RunJournal(folder, Manifest);
        trajectories.StartFrom(journal.Records);
        for (var map = 0; map < experiment.Maps.Count; map++)
        {
            OutputFiles.WriteText(folder.MapFile(map), MapJson.Write(experiment.Maps[map].Scenario.Map));
        }

        // Every cell advances together, which keeps an unfinished grid balanced and the time left honest.
        var pending = new ConcurrentQueue<RunKey>(Manifest.RunKeys().Except(journal.Records.Select(record => record.Key)).OrderBy(key => key.Run));
        var total = Manifest.RunKeys().Count();
        var done = total - pending.Count;
        HadNothingToDo = pending.IsEmpty && total > 0;
        report(new(done, total));
        WarmUp.Contestants(pending.IsEmpty ? [] : experiment.Contestants, cancellation);
        OnThreads(Math.Min(experiment.Manifest.Jobs, pending.Count), stop =>
        {
            for (var calibration = new Calibration(); pending.TryDequeue(out var key);)
            {
                var (records, tracks) = RunOnce(key, calibration, stop);
                lock (saving)
                {
                    stop.ThrowIfCancellationRequested();
                    trajectories.Offer(records, tracks);
                    journal.Append(records);
                    report(new(++done, total));
                }
            }
        }, cancellation);

        journal.Dispose();
        trajectories.Prune();
        var results = new Results(folder, Manifest, journal.Records);
        OutputFiles.WriteText(folder.Runs, RunsCsv.Write(results.Records));
        return results;
    }

    public void Dispose() => folderLock.Dispose();

    /// <summary>Returns the manifest to resume, if there is one.</summary>
    private Manifest? CheckFolder(bool fresh)
    {
        folder.RequireNoStrangers();
        var existing = File.Exists(folder.Manifest) ? folder.ReadManifest() : null;
        if (existing is null || fresh)
        {
            return null;
        }

        var asked = experiment.Manifest;
        var difference = existing.ExperimentDifference(asked)
            ?? (existing.Shard == asked.Shard ? null : $"the shards differ ({existing.Shard?.ToString() ?? "none"} against {asked.Shard?.ToString() ?? "none"})");
        return difference is null
            ? existing
            : throw InputException.In(folder.Root, $"holds a different experiment: {difference}; choose another --out, or pass --fresh to discard it");
    }

    private (RunRecord[] Records, Func<RunTracks> Tracks) RunOnce(RunKey key, Calibration calibration, CancellationToken stop)
    {
        var map = experiment.MapOf(key.Cell);
        var dataset = map.Simulate(Manifest.Seed, key.Cell.Levels, key.Run);
        var records = new List<RunRecord>();
        var estimates = new Dictionary<string, Estimate>();
        foreach (var contestant in experiment.Contestants)
        {
            stop.ThrowIfCancellationRequested();
            var calibrationSeconds = calibration.Measure();
            var attempt = contestant.Run(dataset, stop);
            var record = RunScorer.Score(key, contestant.Entry.Name, attempt, dataset, map.Scenario.Truth, Manifest.MapOf(map.Label).FailureThreshold);
            records.Add(record with { CalibrationSeconds = calibrationSeconds });
            if (record.IsSolved)
            {
                estimates[record.Solver] = attempt.Estimate!;
            }
        }

        return ([.. records], () => new(
            RunTracks.Thin(map.Scenario.Truth.Values), RunTracks.Thin(DeadReckoning.Of(dataset)), estimates.ToDictionary(entry => entry.Key, entry => RunTracks.Thin(entry.Value))));
    }

    /// <summary>Runs the work on several threads. The first exception stops the others, and is thrown here.</summary>
    private static void OnThreads(int count, Action<CancellationToken> work, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Exception? first = null;
        Thread[] threads = [.. Enumerable.Range(0, count).Select(_ => new Thread(() =>
        {
            try
            {
                work(stop.Token);
            }
            catch (Exception e)
            {
                Interlocked.CompareExchange(ref first, e, null);
                stop.Cancel();
            }
        }))];
        Array.ForEach(threads, thread => thread.Start());
        Array.ForEach(threads, thread => thread.Join());
        if (first is not null)
        {
            ExceptionDispatchInfo.Throw(first);
        }
    }
}
