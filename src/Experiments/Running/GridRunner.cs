using System.Collections.Concurrent;
using SlamBench.Contestants;
using SlamBench.Files;
using SlamBench.Grid;
using SlamBench.Problems;
using SlamBench.Results;
using SlamBench.Scoring;

namespace SlamBench.Running;

/// <summary>
/// Runs an experiment into a results folder, or resumes or extends it there. The folder is locked until this is
/// disposed.
/// </summary>
internal sealed class GridRunner : IDisposable
{
    private readonly Experiment experiment;
    private readonly ResultsFolder folder;
    private readonly IDisposable folderLock;
    private readonly Lock saving = new();

    /// <exception cref="InputException">
    /// The folder holds something else, or is in use. It is left untouched.
    /// </exception>
    public GridRunner(Experiment experiment, string path, bool fresh)
    {
        this.experiment = experiment;
        folder = new(path);
        Warnings = [.. experiment.Warnings];
        new FileUses(experiment.Inputs, folder.Records).RequireSafe();
        folder.Files.Protect(experiment.Inputs);

        // Checked before locking, so that a refusal writes nothing, and after, in case another process came between.
        Plan(fresh);
        folderLock = folder.Lock();
        try
        {
            (var existing, Manifest) = Plan(fresh);
            if (existing is null)
            {
                folder.DiscardResults();
            }
            else if (existing.Grid.Solvers.Any(solver => solver.Fingerprint is null))
            {
                Warnings.Add($"{path} has no record of which builds solved its runs, so they are taken to be these; "
                    + "pass --fresh if a solver has changed");
            }

            OutputFiles.WriteText(folder.Manifest, JsonFile.Write(Manifest));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>The folder's manifest, which on resuming is that of the first process, grown as asked.</summary>
    public Manifest Manifest { get; }

    public List<string> Warnings { get; }

    /// <summary>Whether <see cref="Run"/> found every run in the folder already.</summary>
    public bool HadNothingToDo { get; private set; }

    public ResultSet Run(Action<GridProgress> report, CancellationToken cancellation)
    {
        var trajectories = new Trajectories(folder, Manifest);
        using var journal = new RunJournal(folder, Manifest);
        trajectories.StartFrom(journal.Records);
        SaveMaps();

        var pending = Pending(journal.Records);
        var total = Manifest.RunKeys().Count();
        var done = total - pending.Count;
        HadNothingToDo = pending.IsEmpty && total > 0;
        report(new(done, total));
        foreach (var data in Manifest.Grid.Maps.Select(WarmUpData.Like).Distinct())
        {
            WarmUp.Contestants(pending.IsEmpty ? [] : experiment.Contestants, data, cancellation);
        }

        Threads.Run(Math.Min(experiment.Manifest.Jobs, pending.Count), stop =>
        {
            var calibration = new Calibration();
            while (pending.TryDequeue(out var run))
            {
                var (records, tracks) = RunOnce(run.Key, run.Contestants, calibration, stop);
                lock (saving)
                {
                    stop.ThrowIfCancellationRequested();
                    trajectories.Offer(records, tracks);
                    journal.Append(records);
                    done++;
                    report(new(done, total));
                }
            }
        }, cancellation);

        journal.Dispose();
        trajectories.Prune();
        var results = new ResultSet(folder, Manifest, journal.Records);
        OutputFiles.WriteText(folder.Runs, RunsCsv.Write(results.Records));
        return results;
    }

    public void Dispose() => folderLock.Dispose();

    private (Manifest? Existing, Manifest Next) Plan(bool fresh)
    {
        folder.RequireNoForeignFiles();
        var existing = File.Exists(folder.Manifest) ? folder.ReadManifest() : null;
        return existing is null || fresh
            ? (null, experiment.Manifest)
            : (existing, Extension.Of(folder, existing, experiment.Manifest));
    }

    private void SaveMaps()
    {
        foreach (var (index, problem) in experiment.Problems.Index())
        {
            if (problem.Map is { } map)
            {
                folder.Files.Write(FileNames.Map(index), MapJson.Write(map));
            }
        }
    }

    /// <summary>
    /// Every cell advances together, which keeps an unfinished grid balanced and the time left honest.
    /// </summary>
    private ConcurrentQueue<(RunKey Key, IContestant[] Contestants)> Pending(IEnumerable<RunRecord> saved)
    {
        var solved = saved.Select(record => (record.Key, record.Solver)).ToHashSet();
        return new(
            from key in Manifest.RunKeys()
            let contestants = experiment.Contestants.Where(one => !solved.Contains((key, one.Entry.Name))).ToArray()
            where contestants.Length > 0
            orderby key.Run
            select (key, contestants));
    }

    private (RunRecord[] Records, Func<RunTracks> Tracks) RunOnce(
        RunKey key, IContestant[] contestants, Calibration calibration, CancellationToken stop)
    {
        var problem = experiment.ProblemOf(key.Cell);
        var instance = Outliers.Draw(problem, Manifest.Seed, key.Cell, key.Run, Manifest.Grid.OutlierKind);
        var scorer = new RunScorer(Manifest, key, instance);
        var records = new RunRecord[contestants.Length];
        var estimates = new IEstimate?[records.Length];
        foreach (var index in TurnOrder(key, contestants.Length))
        {
            stop.ThrowIfCancellationRequested();
            var calibrationSeconds = calibration.Measure();
            var attempt = contestants[index].Run(instance, stop);
            var record = scorer.RecordOf(contestants[index].Entry.Name, attempt);
            records[index] = record with { CalibrationSeconds = calibrationSeconds };
            estimates[index] = records[index].IsSolved ? attempt.Estimate : null;
        }

        return (records, Tracks);

        RunTracks Tracks()
        {
            var odometry = Placed(instance.Dataset.DeadReckoning());
            var solved = records.Zip(estimates)
                .Where(run => run.Second is not null)
                .Select(run => (run.First.Solver, Placed(run.Second!)));
            return RunTracks.Of(instance.TrueMeasurements.Topology, instance.Truth?.Values, odometry, solved);
        }

        IEstimate Placed(IEstimate estimate) =>
            instance.Truth is { } truth && (Manifest.Grid.Align || truth.HasOwnFrame)
            ? EstimateError.Aligned(estimate, truth)
            : estimate;
    }

    /// <summary>
    /// Whoever goes first finds colder caches, so the order is reversed on every second run and the lead is passed on.
    /// </summary>
    private static IEnumerable<int> TurnOrder(RunKey key, int count)
    {
        var order = Enumerable.Range((key.Run - 1) / 2, count).Select(turn => turn % count);
        return key.Run % 2 == 1 ? order : order.Reverse();
    }
}
