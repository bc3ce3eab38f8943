using SlamBench.Grid;
using SlamBench.Solvers;

namespace SlamBench.Problems;

/// <summary>
/// Corrupts a run as a front end would. Stored baselines depend on every draw, so their order must never change.
/// </summary>
internal static class Outliers
{
    public const double MostShare = 0.9;

    private const int ConsistentRun = 5;

    public static void RequireValid(double share)
    {
        if (share is not (>= 0 and <= MostShare))
        {
            throw new InputException(
                Invariant($"the share of outliers {share} is not between 0 and {MostShare}; 10% is 0.1"));
        }
    }

    /// <summary>
    /// A run of a cell. Its outliers have their own stream, so its other data is the same at every share.
    /// </summary>
    /// <exception cref="InputException">The kind needs loop closures, and there are none.</exception>
    public static Instance Draw(IProblem problem, long seed, Cell cell, int run, OutlierKind kind)
    {
        var clean = problem.Draw(seed, cell.Levels, run);
        if (cell.Outliers == 0)
        {
            return clean;
        }

        var key = StreamKey.OfRun(seed, cell.Map, cell.Levels, run).With("outliers").With(cell.Outliers);
        var faults = InputException.Blaming(cell.Map, () => FaultsOf(clean.Dataset, kind, cell.Outliers, new(key)));
        var claimed = faults.Claimed ?? [.. clean.Dataset.Topology.Sightings.Select(seen => seen.Landmark)];
        var (graph, isFalse) = clean.Dataset.WithOutliers(faults.Added, claimed, faults.Removed);
        var corrupted = clean.WithOutliers(graph, isFalse);
        return faults.Removed.Count == 0 ? corrupted : WithOwnOptimum(corrupted);
    }

    private static Faults FaultsOf(FactorGraph graph, OutlierKind kind, double share, NoiseStream noise)
    {
        if (kind is OutlierKind.Independent or OutlierKind.Consistent)
        {
            return new WrongMatches(graph, share, kind == OutlierKind.Consistent ? ConsistentRun : 1, noise).Draw();
        }

        var misses = new NearMisses(graph, share, noise);
        if (!misses.HasLoops)
        {
            throw new InputException(
                $"outliers of kind {kind.Name()} need loop closures between poses, and it has none");
        }

        return kind switch
        {
            OutlierKind.Aliased => misses.Aliased(),
            OutlierKind.Displaced => misses.Displaced(),
            OutlierKind.Local => misses.Local(),
            OutlierKind.Slip => misses.Slip(),
            OutlierKind.Skid => misses.Skid(),
            _ => new WrongMatches(graph, share, runLength: 1, noise).Draw() with
            {
                Removed = [misses.StepInsideLoop()],
            },
        };
    }

    /// <summary>A run that has lost true edges is measured against the optimum of those that it still has.</summary>
    private static Instance WithOwnOptimum(Instance run)
    {
        run = run with { ReferenceStart = run.ReferenceStart ?? SolverCatalog.Optimum(run.TrueMeasurements) };
        if (run.Truth is not { IsOptimum: true } clean)
        {
            return run;
        }

        var optimum = LocalMinimum.Near(run.TrueMeasurements, clean.Values, new()).Answer ?? clean.Values;
        return run with { Truth = new(optimum) { IsOptimum = true } };
    }
}

/// <summary>What is done to a graph.</summary>
/// <param name="Added">False pose edges.</param>
/// <param name="Removed">True pose edges that are lost, or that false ones replace.</param>
/// <param name="Claimed">The landmark that each sighting is now of; null if none changes.</param>
internal sealed record Faults(List<FalseClosure> Added, List<int> Removed, int[]? Claimed = null);
