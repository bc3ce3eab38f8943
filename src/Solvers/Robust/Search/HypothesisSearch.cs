namespace SlamBench.Solvers;

/// <summary>Tries the hypotheses in turn, and ranks them by the <see cref="Judge"/>.</summary>
internal sealed class HypothesisSearch
{
    /// <summary>
    /// Noise that seems to be this many times the stated variance may in truth be a majority of outliers.
    /// </summary>
    public const double Understated = 4;

    /// <summary>As a multiple of the stated variance: a roughness that shows no understated noise.</summary>
    private const double SmoothScale = 2;

    /// <summary>
    /// If even the strictest choice has this many times the stated variance, the file does understate it.
    /// </summary>
    private const double Refuted = 10;

    /// <summary>A strict choice that lowers the variance by less than this has only trimmed long tails.</summary>
    private const double LeastTightening = 2;

    /// <summary>If reweighting rejects no more than this share, the plain optimum was a sound start.</summary>
    private const double FewOutliers = 0.02;

    /// <summary>Of all chi2. A strained step that carries less is a long tail of the noise.</summary>
    private const double BendingShare = 0.1;

    private readonly DoubtedGraph doubted;
    private readonly PlainSolvers plain;
    private readonly Judge judge;
    private readonly FalseStep falseStep;
    private readonly Shortlist shortlist;
    private readonly NearMissSearch nearMisses;
    private readonly LoopSearch loops;

    /// <param name="doubted">The graph.</param>
    /// <param name="plain">Solve graphs whose measurements are all true.</param>
    public HypothesisSearch(DoubtedGraph doubted, PlainSolvers plain)
    {
        this.doubted = doubted;
        this.plain = plain;
        judge = new(doubted);
        falseStep = new(doubted);
        shortlist = new(doubted, judge, falseStep);
        nearMisses = new(doubted, judge, shortlist);
        loops = new(doubted, plain.Rough, falseStep, shortlist, nearMisses);
    }

    /// <summary>Where growth starts, if an earlier search has made a map already.</summary>
    public Selection? Start { get; init; }

    /// <summary>Whether a first map shows that the rest of the search would be in vain.</summary>
    public Func<Selection, bool> EndsAt { get; init; } = _ => false;

    /// <summary>Whether it did end there.</summary>
    public bool HasEndedEarly { get; private set; }

    private Selection? Odometry => field ??= FirstInliers.Of(doubted, plain.Rough);

    private Selection? Best => shortlist.Best;

    /// <summary>
    /// Whether a scale of the noise is high although odometry is as smooth as stated. Understated noise would show in
    /// that too, so false closures are the likelier cause.
    /// </summary>
    public static bool IsUnexplained(DoubtedGraph doubted, double scale) =>
        scale > Understated && doubted.Roughness < SmoothScale;

    /// <summary>The same of the shifts alone, as rough turns hide it. The bar leaves room for biased turns.</summary>
    public static bool AreShiftsUnexplained(DoubtedGraph doubted, Balance balance) =>
        balance is { IsKnown: true, ShiftScale: > Smoothness.Slack } && Smoothness.ShiftScaleOf(doubted) < SmoothScale;

    /// <summary>Those that settled, the best first.</summary>
    /// <param name="optimum">That of all measurements, if it was quickly found.</param>
    /// <param name="isAffordable">Whether all measurements together may be solved for.</param>
    public List<Judged> Run(IEstimate? optimum, bool isAffordable)
    {
        var (nothingFalse, isConfirmed) = TryNothingFalse(optimum);
        nearMisses.Separate();
        if (isConfirmed && IsPlainlyRight(nothingFalse!))
        {
            return [new(nothingFalse!.Selection, 0)];
        }

        var isMapSound = (isConfirmed || nearMisses.ExplainAll()) && !CouldHideLookAlike(Best!);
        var grown = isMapSound ? null : GrowFromOdometry();
        nearMisses.Separate();
        if (optimum is null && isAffordable && grown?.KeepsAll != true)
        {
            nothingFalse = SeekOptimumOfAll();
        }

        HasEndedEarly = Best is { } soFar && EndsAt(soFar);
        if (HasEndedEarly)
        {
            return shortlist.Ranked;
        }

        // On a sound or well checked map whose odometry is rough too, the file does understate its noise.
        if (Best?.Fit!.NoiseScale is >= Understated and var scale
            && (IsUnexplained(doubted, scale) || !(isMapSound || doubted.Examine(Best).IsChecked)))
        {
            GrowAtStatedNoise(scale);
        }

        StartsBeside(isMapSound ? null : nothingFalse).ForEach(nearMisses.Peel);
        nearMisses.Separate();
        loops.CloseMissed();
        loops.Unblock();
        TryExchanges();
        if (doubted.Trust != Trust.Odometry)
        {
            StartsBeside(nothingFalse).ForEach(loops.OverruleSteps);
            loops.ExchangeLeaps();
            loops.RepairSteps();

            // A bent map that keeps everything can beat one that is broken, until that is mended.
            if ((Best is { KeepsAll: true } && grown?.Fit is not null ? grown : Best) is { } start)
            {
                loops.MendRoute(start);
            }
        }

        DropLookAlikes();
        return shortlist.Ranked;
    }

    /// <summary>After the search: the reasons to be unsure of the first of the ranked choices.</summary>
    public Doubts DoubtsOf(List<Judged> ranked) => new(doubted, ranked, falseStep.StrainedIn(ranked[0].Selection))
    {
        HasMissedLoop = loops.HasMissedLoop,
        Repair = loops.Repairs.In(ranked[0].Selection),
        WithoutTail = nearMisses.UnresolvedOf(ranked[0].Selection),
    };

    /// <summary>After the search: null unless looser odometry is likelier than the best choice.</summary>
    public LooserOdometry? FindLooserOdometry() =>
        shortlist.OfAll is { Fit.NoiseScale: >= Understated } all && Best != all
            ? LooserOdometry.Of(doubted, judge, all, Best!)
            : null;

    /// <summary>The best choice so far, and all measurements in case that has gone astray early.</summary>
    private List<Selection> StartsBeside(NothingFalse? nothingFalse) =>
        [.. new[] { Best, nothingFalse?.Selection }.OfType<Selection>().Distinct()];

    /// <summary>
    /// Its map is confirmed if it is plainly right at the stated noise, or if reweighting hardly changes it.
    /// </summary>
    private (NothingFalse? Hypothesis, bool IsConfirmed) TryNothingFalse(IEstimate? optimum)
    {
        if (optimum is null || NothingFalse.At(doubted, optimum) is not { } nothingFalse)
        {
            return (null, false);
        }

        shortlist.Add(nothingFalse.Selection);
        if (nothingFalse.IsPlainlyRight && nothingFalse.Selection.Fit!.NoiseScale < Understated)
        {
            return (nothingFalse, true);
        }

        var rejected = nearMisses.Reweight(nothingFalse.Selection).RejectedCount;
        var doubtedCount = doubted.Indices.Count(doubted.IsDoubted);
        return (nothingFalse, nothingFalse.IsChecked && rejected <= FewOutliers * doubtedCount);
    }

    /// <summary>Whether it fits as noise would, and nothing that is quick to try gives another choice.</summary>
    private bool IsPlainlyRight(NothingFalse nothingFalse)
    {
        var fitsPoorly = IsUnexplained(doubted, nothingFalse.Selection.Fit!.NoiseScale);
        if (!nothingFalse.IsPlainlyRight || fitsPoorly || shortlist.Count > 1 || doubted.Leaps.Count > 0)
        {
            return false;
        }

        nearMisses.Peel(nothingFalse.Selection);
        return shortlist.Count == 1;
    }

    /// <summary>
    /// False closures that agree hold one another up under reweighting. The odometry takes the strain, or true
    /// closures nearby are rejected in their place.
    /// </summary>
    private bool CouldHideLookAlike(Selection selection)
    {
        var examination = doubted.Examine(selection);
        var isBent = examination.ShareOfWorstStep > BendingShare && falseStep.StrainedIn(selection).Count > 0;
        return isBent || examination.OpenRuns.Any();
    }

    /// <summary>Outliers make that slow, so it is sought only as far as those found so far leave it a chance.</summary>
    private NothingFalse? SeekOptimumOfAll()
    {
        var start = Best;
        var found = start is null ? default : FoundOutliers.In(doubted, start);
        if (found.AreGross)
        {
            return null;
        }

        var nearby = TryNothingFalse(start?.Estimate).Hypothesis;
        found = Best == start ? found : FoundOutliers.In(doubted, Best!);
        return found.AreSeparate
            ? nearby
            : TryNothingFalse(doubted.Solve(plain.Thorough, doubted.AllKept())).Hypothesis ?? nearby;
    }

    private Selection? GrowFromOdometry()
    {
        if ((Start?.Reopened() ?? Odometry) is not { } start)
        {
            return null;
        }

        var (best, others) = new SecondGuessing(doubted, judge).From(start, EndsAt);
        shortlist.AddAll(others);
        if (shortlist.Add(best))
        {
            nearMisses.Reweight(best);
        }

        return best;
    }

    /// <summary>
    /// The judge does not rely on the stated noise, but it is still the best place to look for a tighter fit.
    /// </summary>
    private void GrowAtStatedNoise(double scaleSoFar)
    {
        var strict = Odometry is { } start ? new Growth(doubted, mostScale: 1).From(start) : null;
        if (strict?.Fit?.NoiseScale < Math.Min(Refuted, scaleSoFar / LeastTightening) && shortlist.Add(strict))
        {
            shortlist.Add(new Growth(doubted).From(strict.Reopened()));
        }
    }

    private void TryExchanges()
    {
        if (Best is { KeepsAll: false } choice)
        {
            shortlist.AddAll(Substitutes.In(doubted, choice));
            shortlist.AddAll(RivalBridges.In(doubted, plain.Rough, choice));
        }
    }

    /// <summary>False fixes would strain the odometry too, and are sorted only after the closures.</summary>
    private void DropLookAlikes()
    {
        if (doubted.Graph.Others.IsEmpty && Best is { } choice && falseStep.StrainedIn(choice).Count > 0)
        {
            shortlist.AddAll(KeptLookAlikes.In(doubted, choice));
        }
    }
}
