namespace SlamBench.Solvers;

/// <summary>Tries the hypotheses in turn, and ranks them by the <see cref="Judge"/>.</summary>
/// <param name="doubted">The graph.</param>
/// <param name="plain">Solves a graph whose measurements are all true, from no guess.</param>
internal sealed class HypothesisSearch(DoubtedGraph doubted, BuiltInSolver plain)
{
    /// <summary>
    /// Noise that seems to be this many times the stated variance may in truth be a majority of outliers.
    /// </summary>
    public const double Understated = 4;

    /// <summary>
    /// If even the strictest choice has this many times the stated variance, the file does understate it.
    /// </summary>
    private const double Refuted = 10;

    /// <summary>A strict choice that lowers the variance by less than this has only trimmed long tails.</summary>
    private const double LeastTightening = 2;

    /// <summary>If reweighting rejects no more than this share, the plain optimum was a sound start.</summary>
    private const double FewOutliers = 0.02;

    /// <summary>Of learning the near misses. A second seldom changes more than a few closures.</summary>
    private const int MostPasses = 3;

    /// <summary>Runs of rejected closures are tried as true loops until so many have not paid.</summary>
    private const int MostVainLoops = 2;

    private const int MostFalseSteps = 10;

    /// <summary>So many steps may be left out in succession before the rest fits well enough to confirm them.</summary>
    private const int MostHiddenSteps = 3;

    private readonly Judge judge = new(doubted);
    private readonly FalseStep falseStep = new(doubted);

    /// <summary>Whether growth had shut out a loop that the judge then preferred to close.</summary>
    public bool HasMissedLoop { get; private set; }

    private Peeling Peeling => field ??= new(doubted, judge);

    private Selection? Odometry => field ??= FirstInliers.Of(doubted, plain);

    private Shortlist Shortlist => field ??= new(judge, falseStep);

    private Selection? Best => Shortlist.Best;

    /// <summary>The steps that a hypothesis keeps although its closures speak against them.</summary>
    public List<int> StrainedIn(Selection selection) => falseStep.StrainedIn(selection);

    /// <summary>The leaps that a hypothesis keeps although no loop bears them out.</summary>
    public List<int> LeapsIn(Selection selection) =>
        [.. falseStep.UnconfirmedLeaps.Where(step => selection.IsKept[step])];

    /// <summary>Those that settled, each with its log evidence, the best first.</summary>
    /// <param name="optimum">That of all measurements, if it was quickly found.</param>
    /// <param name="isAffordable">Whether all measurements together may be solved for.</param>
    public List<Judged> Run(IEstimate? optimum, bool isAffordable)
    {
        var (nothingFalse, isConfirmed) = TryNothingFalse(optimum);
        var isPlain = isConfirmed && nothingFalse!.IsPlainlyRight && Shortlist.Count == 1 && doubted.Leaps.Count == 0;
        if (isPlain && !Peel(nothingFalse!.Selection))
        {
            return [new(nothingFalse.Selection, 0)];
        }

        var grown = isConfirmed ? null : GrowFromOdometry();
        if (grown is not null && Shortlist.Add(grown))
        {
            Reweight(grown);
        }

        if (optimum is null && isAffordable && grown?.KeepsAll != true)
        {
            nothingFalse = SeekOptimumOfAll();
        }

        if (Best?.Fit!.NoiseScale is >= Understated and var scale)
        {
            GrowAtStatedNoise(scale);
        }

        StartsBeside(nothingFalse).ForEach(start => Peel(start));
        SeparateNearMisses();
        CloseMissedLoops();
        TrySubstitutes();
        if (doubted.Trust != Trust.Odometry)
        {
            StartsBeside(nothingFalse).ForEach(OverruleSteps);
        }

        DropLookAlikes();
        return Shortlist.Ranked;
    }

    /// <summary>After the search: null unless looser odometry is likelier than the best choice.</summary>
    public LooserOdometry? FindLooserOdometry() =>
        Shortlist.OfAll is { Fit.NoiseScale: >= Understated } all && Best != all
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

        Shortlist.Add(nothingFalse.Selection);
        if (nothingFalse.IsPlainlyRight && nothingFalse.Selection.Fit!.NoiseScale < Understated)
        {
            return (nothingFalse, true);
        }

        var rejected = Reweight(nothingFalse.Selection).IsKept.Count(isKept => !isKept);
        var doubtedCount = doubted.Indices.Count(doubted.IsDoubted);
        return (nothingFalse, nothingFalse.IsChecked && rejected <= FewOutliers * doubtedCount);
    }

    /// <summary>Outliers make that slow, so it is sought only as far as those found so far leave it a chance.</summary>
    private NothingFalse? SeekOptimumOfAll()
    {
        if (Found().AreGross)
        {
            return null;
        }

        var nearby = TryNothingFalse(Best?.Estimate).Hypothesis;
        if (Found().AreSeparate)
        {
            return nearby;
        }

        return TryNothingFalse(doubted.Solve(plain, doubted.AllKept())).Hypothesis ?? nearby;

        FoundOutliers Found() => Best is { } best ? FoundOutliers.In(doubted, best) : default;
    }

    private Selection Reweight(Selection start)
    {
        var (finished, trimmed) = Regrowth.From(doubted, start, Best?.Fit);
        Shortlist.Add(finished);
        Shortlist.Add(trimmed);
        return finished;
    }

    private Selection? GrowFromOdometry()
    {
        if (Odometry is not { } start)
        {
            return null;
        }

        var (best, others) = new SecondGuessing(doubted, judge).From(start);
        Shortlist.AddAll(others);
        return best;
    }

    /// <summary>
    /// The judge does not rely on the stated noise, but it is still the best place to look for a tighter fit.
    /// </summary>
    private void GrowAtStatedNoise(double scaleSoFar)
    {
        var strict = Odometry is { } start ? new Growth(doubted, mostScale: 1).From(start) : null;
        if (strict?.Fit?.NoiseScale < Math.Min(Refuted, scaleSoFar / LeastTightening) && Shortlist.Add(strict))
        {
            Shortlist.Add(new Growth(doubted).From(strict.Reopened()));
        }
    }

    /// <summary>Returns whether that gave a new choice.</summary>
    private bool Peel(Selection start) =>
        Shortlist.AddAll(Peeling.From(start, mostScale: Understated * Best!.Fit!.NoiseScale));

    /// <summary>Each pass learns the near misses from the best choice so far, and draws the line again.</summary>
    private void SeparateNearMisses()
    {
        for (var pass = 0; pass < MostPasses && Best is { } best; pass++)
        {
            if (doubted.Examine(best) is not { NearMisses: { } nearMisses, IsDisputed: true })
            {
                break;
            }

            var next = new Growth(doubted, nearMisses: nearMisses).From(best.Reopened());
            if (next.IsCutShort || !Shortlist.Add(next) || Best != next)
            {
                break;
            }
        }
    }

    private void CloseMissedLoops()
    {
        var loops = new MissedLoops(doubted, plain);
        var vain = 0;
        while (vain < MostVainLoops && Best is { } best && loops.CloseNext(best) is var (forced, grown))
        {
            Shortlist.Add(grown);
            if (doubted.Trust != Trust.Odometry && falseStep.In(forced) is { } without && Shortlist.Add(without))
            {
                var regrown = new Growth(doubted).From(without);
                SeekHiddenOutliers(Shortlist.Add(regrown) ? regrown : without);
            }

            var hasPaid = Best != best;
            HasMissedLoop |= hasPaid;
            vain += hasPaid ? 0 : 1;
        }
    }

    /// <summary>False fixes would strain the odometry too, and are sorted only after the closures.</summary>
    private void DropLookAlikes()
    {
        if (doubted.Graph.Others.IsEmpty && Best is { } choice && StrainedIn(choice).Count > 0)
        {
            Shortlist.AddAll(KeptLookAlikes.In(doubted, choice));
        }
    }

    private void TrySubstitutes()
    {
        if (Best is { KeepsAll: false } choice)
        {
            Shortlist.AddAll(Substitutes.In(doubted, choice));
        }
    }

    private void OverruleSteps(Selection start)
    {
        var (selection, standing) = (start, start);
        foreach (var leap in doubted.Leaps.Keys)
        {
            if (falseStep.WithoutLeap(selection, leap) is { } without && Shortlist.Add(without))
            {
                (selection, standing) = (without, without);
            }
        }

        var unconfirmed = 0;
        for (var count = 0; count < MostFalseSteps && unconfirmed < MostHiddenSteps; count++)
        {
            if (falseStep.In(selection) is not { } without)
            {
                break;
            }

            selection = without;
            (standing, unconfirmed) = Shortlist.Add(selection) ? (selection, 0) : (standing, unconfirmed + 1);
        }

        if (standing != start)
        {
            SeekHiddenOutliers(standing);
        }
    }

    /// <summary>A false step inflates the noise, so near misses may stand out only once it has gone.</summary>
    private void SeekHiddenOutliers(Selection withoutStep)
    {
        if (Reweight(withoutStep) is { Fit: not null } reweighted)
        {
            Peel(reweighted);
        }
    }
}
