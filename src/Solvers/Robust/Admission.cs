using SlamBench.LmGraphSlam;
using SlamBench.Memory;

namespace SlamBench.Solvers;

/// <summary>Which measurements are in the graph, an estimate near its minimum, and how often each has been thrown out.</summary>
internal sealed record Selection(bool[] IsKept, IEstimate Estimate, byte[] Evictions)
{
    /// <summary>The log of how much likelier the data is with these measurements true than with all false; null until it has stopped changing.</summary>
    public double? Evidence { get; init; }

    /// <summary>A measurement that is admitted only when there is no other to take a chance on.</summary>
    public int? PutOff { get; init; }

    public Selection Copy() => this with { IsKept = [.. IsKept], Evictions = [.. Evictions] };
}

/// <summary>A measurement that was admitted for want of a safer one, and the selection before that.</summary>
internal sealed record Chance(int Index, double Odds, Selection Before);

/// <summary>
/// Grows a graph by likelihood. Each round solves it, scores every measurement outside against it, and admits those that
/// are safe. If none is, it throws out members that the rest speak against, or else takes a chance on the likeliest.
/// </summary>
/// <param name="dataset">With information that can be inverted.</param>
/// <param name="isTrusted">The measurements that are never doubted.</param>
/// <param name="vote">Null if no sighting is doubted.</param>
internal sealed class Admission(FactorGraph dataset, bool[] isTrusted, SightingVote? vote)
{
    /// <summary>The chance of being false that one measurement may have and still count as safe.</summary>
    private const double Risk = 0.02;

    /// <summary>A measurement that the graph predicts to within about twice its own deviation cannot bend it far.</summary>
    private const double HarmlessNoveltyPerAxis = 1.5;

    /// <summary>A member with more than this times the usual chi2 is looked into before the graph is built on.</summary>
    private const double Strained = 20;

    private const int CautiousRounds = 4, MostEvictions = 2, MostRounds = 400;

    /// <summary>Odometry alone can be singular to rounding. These are priors of 100 km down to 10 m on every vertex.</summary>
    private static readonly double[] Dampings = [1e-10, 1e-8, 1e-6, 1e-4, 1e-2];

    /// <summary>The scores need a minimum to within a small part of a standard deviation, and no better.</summary>
    private static readonly LmOptions Rough = LmOptions.Quick with { Tolerance = 1e-4, MaxIterations = 30 };

    private readonly int edgeCount = dataset.Topology.PoseEdges.Length;
    private OutlierModel? judge;

    /// <summary>The work of all rounds so far.</summary>
    public SolveResult Work { get; private set; } = new(SolveStatus.Failed, null);

    public int Rounds { get; private set; }

    /// <summary>Also returns the chances that it took.</summary>
    public (Selection Grown, List<Chance> Chances) Grow(Selection start)
    {
        var (selection, chances) = (start.Copy(), new List<Chance>());
        for (var round = 0; selection.Evidence is null && round < MostRounds && Round(selection, chances) is { } next; round++)
        {
            selection = next;
        }

        return (selection, chances);
    }

    /// <summary>Null if the graph so far is singular.</summary>
    private Selection? Round(Selection selection, List<Chance> chances)
    {
        using var scope = Workspace.Open();
        var (isKept, evictions) = (selection.IsKept, selection.Evictions);
        var refiner = IRefiner.For(dataset.Keeping(isKept));
        var result = refiner.Minimize(selection.Estimate, Rough);
        (Work, Rounds) = ((result with { Factorizations = result.Factorizations + 1 }).After(Work), Rounds + 1);
        if (result.Answer is not { } estimate || !(refiner.FactorizeAt(estimate, leastPivot: 0) || Array.Exists(Dampings, refiner.Cholesky.Factorize)))
        {
            return null;
        }

        selection = selection with { Estimate = estimate };
        var (inSpace, freedom) = (estimate.InSpace, refiner.Dataset.DegreesOfFreedom);
        var (innovations, model) = (new Innovations(dataset, inSpace, refiner), new OutlierModel(dataset, inSpace));
        var outside = innovations.OfCandidates([.. Enumerable.Range(0, isKept.Length).Where(i => !isKept[i] && evictions[i] < MostEvictions)]);
        model.FitScale(result.Cost, freedom, outside);

        // Measurements that are still outside have not been shown false, so they cannot tip the odds against the next.
        var (members, strangers) = (Enumerable.Range(0, isKept.Length).Count(i => isKept[i] && !isTrusted[i]), isKept.Count(kept => !kept));
        var prior = Math.Max(Math.Log((members + 1.0) / (strangers + 1.0)), 0);
        var likely = outside.Select(one => (Innovation: one, Evidence: model.Evidence(one))).Where(one => one.Evidence + prior > 0).OrderByDescending(one => one.Evidence).ToList();
        var safe = Safe(likely, strangers, model);
        var isStrained = refiner.Dataset.Terms(estimate).Max() > Strained * dataset.PoseSize * model.NoiseScale;
        if (members > 0 && (safe.Count == 0 || isStrained) && Evict(selection, innovations, model, prior))
        {
            return selection;
        }

        if (safe.Count == 0 && Overturn(selection, inSpace) is { } overturned)
        {
            return overturned;
        }

        if (likely.Count == 0)
        {
            return selection with { Evidence = EvidenceOf(isKept, judge ??= model, result.Cost, freedom, refiner) };
        }

        if (safe.Count == 0)
        {
            // One at a time is safest, but a large graph would take too many rounds.
            var inTurn = likely.FindAll(one => one.Innovation.Index != selection.PutOff || likely.Count == 1);
            chances.AddRange(inTurn.Count > 1 ? [new(inTurn[0].Innovation.Index, inTurn[0].Evidence, selection.Copy())] : []);
            safe = [.. inTurn.Take(1 + members / 30).Select(one => one.Innovation.Index)];
        }

        safe.ForEach(index => isKept[index] = true);
        return selection;
    }

    /// <summary>
    /// Evidence of B comes to a false measurement at most once in B times, so it is an e-value, and Wang and Ramdas's e-BH
    /// procedure would admit the k likeliest at a k-th of the evidence that one needs. Routes that pass the same places again
    /// make false ones look better than the model says, so at first, while the graph is loosest, we lower the bar by √k only.
    /// </summary>
    private List<int> Safe(List<(Innovation Innovation, double Evidence)> likely, int strangers, OutlierModel model)
    {
        var count = Enumerable.Range(1, likely.Count).LastOrDefault(k => likely[k - 1].Evidence > Math.Log(strangers / (Risk * (Rounds > CautiousRounds ? k : Math.Sqrt(k)))));
        return [.. likely.Select(one => one.Innovation).Where((one, rank) => rank < count || one.Novelty < HarmlessNoveltyPerAxis * model.SizeOf(one.Index)).Select(one => one.Index)];
    }

    /// <summary>A false member makes its true neighbours look bad too, so only the worst go at once.</summary>
    private bool Evict(Selection selection, Innovations innovations, OutlierModel model, double prior)
    {
        var (isKept, sightings) = (selection.IsKept, dataset.Topology.Sightings);
        var keptOf = sightings.Where((_, i) => isKept[edgeCount + i]).CountBy(seen => seen.Landmark).ToDictionary();
        var members = Enumerable.Range(0, isKept.Length).Where(i => isKept[i]).Select((index, link) => (Index: index, Link: link));
        var doubted = innovations.OfMembers(members.Where(member => !isTrusted[member.Index] && IsSpare(member.Index)))
            .Select(one => (one.Index, Odds: model.Evidence(one) + prior)).Where(one => one.Odds < 0).OrderBy(one => one.Odds).ToList();
        foreach (var (index, _) in doubted.Where(one => one.Odds <= doubted[0].Odds / 2 && IsSpare(one.Index)))
        {
            isKept[index] = false;
            selection.Evictions[index]++;
            if (index >= edgeCount)
            {
                keptOf[sightings[index - edgeCount].Landmark]--;
            }
        }

        return doubted.Count > 0;

        bool IsSpare(int index) => index < edgeCount || keptOf[sightings[index - edgeCount].Landmark] > 1;
    }

    /// <summary>Moves each landmark that was founded on false sightings to where most of them put it, once; null if there is none.</summary>
    private Selection? Overturn(Selection selection, Estimate3 estimate)
    {
        var (isKept, evictions, landmarks) = (selection.IsKept, selection.Evictions, estimate.Landmarks.ToArray());
        var upsets = vote?.Upsets(estimate, i => isKept[edgeCount + i]).Where(upset => upset.Group.Exists(i => evictions[edgeCount + i] == 0)).ToList() ?? [];
        foreach (var (landmark, place, all, group) in upsets)
        {
            foreach (var at in all.Select(i => edgeCount + i))
            {
                (isKept[at], evictions[at]) = (group.Contains(at - edgeCount), Math.Max(evictions[at], (byte)1));
            }

            landmarks[landmark] = place;
        }

        IEstimate moved = new Estimate3(estimate.PoseIds, estimate.Poses, estimate.LandmarkIds, [.. landmarks]);
        return upsets.Count == 0 ? null : selection with { Estimate = dataset.IsSpatial ? moved : moved.FromAbove };
    }

    /// <summary>Laplace's approximation, at the likeliest scale of the noise. The factor's determinant charges for every loose direction that a measurement pins.</summary>
    private double EvidenceOf(bool[] isKept, OutlierModel model, double chi2, int freedom, IRefiner refiner)
    {
        var rewards = Enumerable.Range(0, isKept.Length).Where(i => isKept[i] && !isTrusted[i]).Sum(i => model.Reward(i, LogNoiseOf(i)));
        var scale = (chi2 + 1) / (freedom + 1);
        return rewards - (chi2 / scale + freedom * Math.Log(scale) + refiner.Cholesky.LogDeterminant()) / 2;
    }

    private double LogNoiseOf(int index) => index < edgeCount
        ? Matrix6.Of(dataset.NoiseOf(index), Matrix3.Identity).Weigh(default, hasTurn: true)?.LogDeterminant ?? 0
        : Math.Log(Matrix3.Of(dataset.SightingAt(index - edgeCount).Noise).Determinant);
}
