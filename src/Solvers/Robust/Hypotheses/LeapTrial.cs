using SlamBench.Memory;

namespace SlamBench.Solvers;

/// <summary>What the rest of a selection says of a leap.</summary>
/// <param name="Without">The selection without the leap, if steps like its neighbours are likelier; else null.</param>
/// <param name="IsDoubtful">Whether the map depends on the leap, and no loop bears it out.</param>
/// <param name="MisfitOfRepair">The squared Mahalanobis distance of such steps from what the rest predict.</param>
internal sealed record LeapTrial(Selection? Without, bool IsDoubtful, double MisfitOfRepair = double.PositiveInfinity)
{
    /// <summary>The log of the odds from which a loop bears a leap out.</summary>
    private const double Confirmed = 7;

    /// <param name="doubted">The graph.</param>
    /// <param name="selection">One that has settled.</param>
    /// <param name="leap">One of the graph's.</param>
    public static LeapTrial Of(DoubtedGraph doubted, Selection selection, Stretch leap)
    {
        if (!selection.Keeps(leap))
        {
            return new(null, IsDoubtful: false);
        }

        using var scope = Workspace.Open();
        if (Fit.Without(doubted, selection, leap.MiddleFirst) is not { } cut)
        {
            // Sharp turns are too common to doubt each one that no loop checks.
            var metres = IsShift(leap) ? MetresIfRepaired(doubted, selection, leap) : 0;
            return new(null, IsDoubtful: metres > MapDistance.NoticeableFrom(doubted, selection));
        }

        // The rest may be only a few closures side by side, which agree far better than a loop does.
        var scale = Math.Max(cut.Summary.NoiseScale, selection.Fit!.NoiseScale);
        var asBefore = cut.DistancesOf(leap, leap.AsBefore);
        var logOdds = LogOddsOf(asBefore);

        // A bend need not last. So a loop can refute steps like the one before by their turn alone, which says nothing
        // for a shift.
        var couldBeStraight = IsShift(leap) && LogOddsOf(cut.DistancesOf(leap, leap.StraightOn)) < Confirmed;
        var isBorneOut = logOdds >= Confirmed && !couldBeStraight;
        var isDoubtful = !isBorneOut && MapDistance.IsNoticeable(doubted, selection, cut.Selection);
        return new(logOdds < 0 ? cut.Settled : null, isDoubtful, asBefore.Instead);

        double LogOddsOf((double Measured, double Instead) distances) =>
            (distances.Instead - distances.Measured) / (2 * scale);
    }

    /// <summary>Whether it stands out more by its shift than by its turn. A radian counts as a metre.</summary>
    private static bool IsShift(Stretch leap) => leap.Roughness(Change.Shift) > leap.Roughness(Change.Turn);

    /// <summary>A leap on no loop cannot be left out. The rest of its route would move with a repair as one.</summary>
    private static double MetresIfRepaired(DoubtedGraph doubted, Selection selection, Stretch leap)
    {
        var (poses, route) = (selection.InSpace.Poses, doubted.Route);
        var motion = leap.MotionOfRest(selection.InSpace, leap.AsBefore);
        var kept = route.Parts[route.PartOf[leap.From]].ConvertAll(pose => poses[pose]);
        var repaired = kept.Select((pose, place) => place < route.PlaceOf[leap.To] ? pose : motion.Compose(pose));
        return MapDistance.Between(kept, repaired);
    }
}
