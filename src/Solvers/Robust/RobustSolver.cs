using SlamBench.Memory;

namespace SlamBench.Solvers;

/// <summary>
/// <c>robust</c>: least squares on the measurements that are likelier true than false. It trusts odometry and priors, and
/// assumes that false measurements are no more consistent with one another than true ones are.
/// </summary>
/// <param name="name">Its name in the catalogue.</param>
/// <param name="plain">The solver of the measurements that are kept.</param>
internal sealed class RobustSolver(string name, BuiltInSolver plain) : BuiltInSolver(name)
{
    /// <summary>Other choices are tried for as long as the rounds in all stay below this.</summary>
    private const int RoundsForSecondThoughts = 50;

    private const string NoOdometry = "odometry does not join all the poses, so there is nothing to check sightings against, and all were kept";

    public override (SolveResult Result, Func<IMarginals?> Covariances) SolveInScope(FactorGraph dataset)
    {
        var (isTrusted, isKept, vote) = FirstChoice(dataset);
        var firm = dataset.WithInvertibleInformation();
        var first = plain.SolveAlone(firm.Keeping(isKept));
        if (first.Answer is not { } estimate)
        {
            return (first, () => null);
        }

        var admission = new Admission(firm, isTrusted, vote);
        var best = Search(admission, new(isKept, estimate, new byte[isKept.Length]));
        if (best.Evidence is null)
        {
            const string Cause = "the measurements could not be sorted into true and false: odometry leaves some vertex free to move, or the choice never settled";
            return (SolveResult.Failure(Cause).After(admission.Work), () => null);
        }

        var (result, covariances) = plain.SolveInScope(dataset.Keeping(best.IsKept));
        return (
            result.After(first).After(admission.Work) with
            {
                Rejected = [.. Enumerable.Range(0, isKept.Length).Where(i => !best.IsKept[i])],
                Message = result.Message ?? (vote is null && !dataset.Topology.Sightings.IsEmpty ? NoOdometry : null),
            },
            covariances);
    }

    protected override IMarginals? Covariances(FactorGraph dataset, IEstimate estimate)
    {
        using var scope = Workspace.Open();
        return SolveInScope(dataset).Covariances();
    }

    private static (bool[] IsTrusted, bool[] IsKept, SightingVote? Vote) FirstChoice(FactorGraph dataset)
    {
        using var scope = Workspace.Open();
        var (tree, sightings) = (new OdometryTree(dataset.Topology), dataset.Topology.Sightings.Length);
        var vote = sightings > 0 && tree.IsOneTree ? new SightingVote(dataset) : null;
        bool[] isTrusted = [.. tree.Steps(dataset.Topology), .. Enumerable.Repeat(vote is null, sightings)], isKept = [.. isTrusted];
        foreach (var sighting in vote?.Winners(tree) ?? [])
        {
            isKept[tree.IsOdometry.Length + sighting] = true;
        }

        return (isTrusted, isKept, vote);
    }

    /// <summary>An early false choice can bend the graph so that true measurements look false. So the least sure are tried the other way too.</summary>
    private static Selection Search(Admission admission, Selection start)
    {
        var (best, chances) = admission.Grow(start);
        while (admission.Rounds < RoundsForSecondThoughts && chances.Count > 0 && best.IsKept.Contains(false))
        {
            var chance = chances.MinBy(one => one.Odds)!;
            chances.Remove(chance);
            var (other, itsChances) = admission.Grow(chance.Before with { PutOff = chance.Index });
            if (other.Evidence > best.Evidence && !other.IsKept.SequenceEqual(best.IsKept))
            {
                (best, chances) = (other, itsChances);
            }
        }

        return best;
    }
}
