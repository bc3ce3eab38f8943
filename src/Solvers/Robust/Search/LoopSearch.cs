namespace SlamBench.Solvers;

/// <summary>Seeks true loops that were rejected, and the false steps that make them look false.</summary>
internal sealed class LoopSearch(
    DoubtedGraph doubted, BuiltInSolver plain, FalseStep falseStep, Shortlist shortlist, NearMissSearch nearMisses)
{
    /// <summary>Rejected runs are tried as true loops, and kept groups as false, until so many fail.</summary>
    private const int MostVainLoops = 2;

    private const int MostFalseSteps = 10;

    /// <summary>So many steps may be left out in succession before the rest fits well enough to confirm them.</summary>
    private const int MostHiddenSteps = 3;

    /// <summary>Whether growth had shut out a loop that the judge then preferred to close.</summary>
    public bool HasMissedLoop { get; private set; }

    public StepRepairs Repairs => field ??= new(doubted, plain);

    /// <summary>Admits the best choice's rejected runs, the longest first.</summary>
    public void CloseMissed()
    {
        var loops = new MissedLoops(doubted, plain);
        var vain = 0;
        while (vain < MostVainLoops && shortlist.Best is { } best && loops.CloseNext(best) is var (forced, grown))
        {
            shortlist.Add(grown);
            SeekStepBehind(forced);
            var hasPaid = shortlist.Best != best;
            HasMissedLoop |= hasPaid;
            vain += hasPaid ? 0 : 1;
        }
    }

    /// <summary>Leaves out the best choice's <see cref="Blockers"/>, one group at a time.</summary>
    public void Unblock()
    {
        var blockers = new Blockers(doubted);
        var vain = 0;
        while (vain < MostVainLoops && shortlist.Best is { } best && blockers.NextIn(best) is { } group)
        {
            shortlist.Add(blockers.GrownWithout(best, group));
            vain += shortlist.Best == best ? 1 : 0;
        }
    }

    /// <summary>Leaves out the leaps and the false steps of a start.</summary>
    public void OverruleSteps(Selection start)
    {
        var (selection, standing) = (start, start);

        // Straightening a true corner can ease a skid's loop a little, and would leave no loop to show the skid.
        foreach (var leap in doubted.Leaps.OrderBy(leap => doubted.Examine(start).TrialOf(leap).MisfitOfRepair))
        {
            if (doubted.Examine(selection).TrialOf(leap).Without is { } without && shortlist.Add(without))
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
            (standing, unconfirmed) = shortlist.Add(selection) ? (selection, 0) : (standing, unconfirmed + 1);
        }

        if (standing != start)
        {
            RegrowWithoutStep(standing);
        }
    }

    /// <summary>Leaves out one step of the best choice after another, while the odds of a repair are clear.</summary>
    public void RepairSteps()
    {
        for (var count = 0; count < MostFalseSteps && shortlist.Best is { } best; count++)
        {
            if (Repairs.In(best) is not { IsClear: true, Without: var without } || !shortlist.Add(without))
            {
                break;
            }

            RegrowWithoutStep(without);
        }
    }

    /// <summary>Tries a <see cref="LeapExchange"/> for each leap that the best choice keeps.</summary>
    public void ExchangeLeaps()
    {
        foreach (var leap in doubted.Leaps)
        {
            if (shortlist.Best is { } best)
            {
                shortlist.Add(LeapExchange.In(doubted, plain, best, leap));
            }
        }
    }

    /// <summary>Mends one <see cref="BrokenRoute"/> of a start after another.</summary>
    public void MendRoute(Selection start)
    {
        var selection = start;
        for (var count = 0; count < MostFalseSteps; count++)
        {
            if (doubted.Examine(selection).BrokenRoute is not { } broken
                || falseStep.Behind(broken, selection) is not { } step
                || broken.MendedAt(doubted, plain, selection, step) is not { } mended
                || !shortlist.Add(mended))
            {
                break;
            }

            // Odometry seldom fails for just one step.
            OverruleSteps(mended);
            selection = mended;
        }
    }

    private void SeekStepBehind(Selection forced)
    {
        if (doubted.Trust != Trust.Odometry && falseStep.In(forced) is { } without && shortlist.Add(without))
        {
            RegrowWithoutStep(without);
        }
    }

    /// <summary>True measurements across a false step may have been rejected in its place.</summary>
    private void RegrowWithoutStep(Selection without)
    {
        var regrown = new Growth(doubted).From(without);
        SeekHiddenOutliers(shortlist.Add(regrown) ? regrown : without);
    }

    /// <summary>A false step inflates the noise, so near misses may stand out only once it has gone.</summary>
    private void SeekHiddenOutliers(Selection withoutStep)
    {
        if (nearMisses.Reweight(withoutStep) is { Fit: not null } reweighted)
        {
            nearMisses.Peel(reweighted);
        }
    }
}
