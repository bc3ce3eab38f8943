using SlamBench.Solvers;

namespace SlamBench.Tests;

/// <summary>A false step that only landmarks check.</summary>
public class RobustLandmarkSlipTests
{
    public static TheoryData<bool> Spaces => [false, true];

    [Theory]
    [MemberData(nameof(Spaces))]
    public void The_step_goes_and_the_sightings_across_it_stay(bool inSpace)
    {
        var graph = Sighted(inSpace).Corrupt(30, 31, Laps.Shift(3)).Graph;

        var result = SolverCatalog.Find(SolverCatalog.Robust).Solve(graph);

        Assert.Equal([new Route(graph.Topology).StepAfter[30]], result.Rejected);
        var poses = result.Answer!.InSpace.Poses;
        Assert.InRange(Smoothness.Apart(poses[30].Between(poses[31]), Laps.At(30).Between(Laps.At(31))), 0, 0.1);
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void Sightings_that_were_rejected_in_its_place_are_taken_back(bool inSpace)
    {
        var laps = Sighted(inSpace).Add(0, 59).Corrupt(30, 31, Laps.Shift(3));
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);
        var (judge, falseStep) = (new Judge(doubted), new FalseStep(doubted));
        var shortlist = new Shortlist(doubted, judge, falseStep);
        var start = Fit.Settle(doubted, new(WithoutSightingsAcross(doubted, 30), doubted.Graph.DeadReckoning()))!;
        shortlist.Add(start);

        new LoopSearch(doubted, Laps.Auto, falseStep, shortlist, new(doubted, judge, shortlist)).OverruleSteps(start);

        Assert.Equal([(30, 31)], Laps.RejectedBy(shortlist.Best!, doubted.Graph));
    }

    [Theory]
    [InlineData(false, 1, false)]
    [InlineData(false, 2, true)]
    [InlineData(true, 2, false)]
    [InlineData(true, 3, true)]
    public void It_takes_two_landmarks_to_stand_in_for_a_step_and_three_in_space(bool inSpace, int count, bool canGo)
    {
        var laps = new Laps(inSpace, laps: 1);
        Enumerable.Range(0, count).ToList().ForEach(_ => laps.AddLandmark(27, 8));
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);
        var all = new Selection(doubted.AllKept(), doubted.Graph.DeadReckoning());

        Assert.Equal(canGo, Connections.Without(doubted, all, [doubted.Route.StepAfter[30]]) is not null);
    }

    [Fact]
    public void Doubted_sightings_do_not_stand_in_for_the_one_closure_across_a_gap()
    {
        var doubted = new DoubtedGraph(Sighted(false).Without((from, _) => from == 30).Add(5, 50).Graph, Trust.Default);
        var all = new Selection(doubted.AllKept(), doubted.Graph.DeadReckoning());

        Assert.Null(Connections.Without(doubted, all, [Assert.Single(doubted.Closures)]));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_choice_without_the_step_counts_only_while_it_keeps_the_sightings_across(bool keepsThem)
    {
        var doubted = new DoubtedGraph(Sighted(inSpace: false).Corrupt(30, 31, Laps.Shift(3)).Graph, Trust.Default);
        var isKept = keepsThem ? doubted.AllKept() : WithoutSightingsAcross(doubted, 30);
        isKept[doubted.Route.StepAfter[30]] = false;
        var choice = new Selection(isKept, doubted.Graph.DeadReckoning()).SettledAt(new(100, 100, 0));

        Assert.Equal(keepsThem, new Shortlist(doubted, new(doubted), new(doubted)).Add(choice));
    }

    [Theory]
    [InlineData(false, 8, 4, 0, true)]
    [InlineData(true, 8, 4, 0, true)]
    [InlineData(false, 0, 4, 0, true)]
    [InlineData(false, 9, 3, 0, false)]
    [InlineData(false, 4, 4, 0, false)]
    [InlineData(false, 8, 4, 1, false)]
    public void Four_rejected_sightings_that_agree_get_a_warning_unless_kept_ones_flank_them(
        bool inSpace, int first, int count, double scatter, bool isWarned)
    {
        var laps = Misplace(Sighted(inSpace).AddLandmark(20, 12), 20 + first, count, scatter);

        var result = SolverCatalog.Find(SolverCatalog.Robust).Solve(laps.Graph);

        var warning = "robust is unsure: it rejected 4 sightings of landmark 1055 that agree with one another, "
            + $"the first from pose {20 + first}";
        Assert.Equal((count, isWarned ? warning : null), (result.Rejected!.Count, result.Message));
    }

    [Fact]
    public void A_kept_sighting_on_a_later_visit_flanks_nothing()
    {
        var laps = Misplace(Sighted(inSpace: false).AddLandmark(20, 30), 28, 4, scatter: 0);
        laps.Sightings.RemoveAll(seen => seen.Landmark == 1055 && seen.Pose is >= 32 and < 45);

        Assert.Contains("4 sightings", SolverCatalog.Find(SolverCatalog.Robust).Solve(laps.Graph).Message);
    }

    [Fact]
    public void A_track_follows_the_route_whatever_the_ids_and_the_order_of_lines()
    {
        var laps = Misplace(Sighted(inSpace: false).AddLandmark(20, 12), 28, 4, scatter: 0);
        laps.IdOf = pose => 23 * pose % Laps.PerLap;
        laps.Sightings.Sort((one, other) => laps.IdOf(one.Pose) - laps.IdOf(other.Pose));

        Assert.Contains("4 sightings", SolverCatalog.Find(SolverCatalog.Robust).Solve(laps.Graph).Message);
    }

    /// <summary>The last landmark seems to lie 3 m off from some poses, and to either side by turns.</summary>
    private static Laps Misplace(Laps laps, int firstPose, int count, double scatter)
    {
        foreach (var at in Enumerable.Range(firstPose, count))
        {
            var index = laps.Sightings.FindLastIndex(seen => seen.Pose == at);
            var (pose, landmark, position) = laps.Sightings[index];
            var offset = Laps.AlongX(3, pose).Position + new Point3(0, pose % 2 == 0 ? scatter : -scatter, 0);
            laps.Sightings[index] = (pose, landmark, position + offset);
        }

        return laps;
    }

    /// <summary>One lap with no closure, and a landmark beside each pose, which six poses see.</summary>
    private static Laps Sighted(bool inSpace) =>
        Enumerable.Range(0, Laps.PerLap - 5)
            .Aggregate(new Laps(inSpace, laps: 1), (laps, at) => laps.AddLandmark(at, 6));

    /// <summary>A landmark that is seen up to a pose loses its later sightings.</summary>
    private static bool[] WithoutSightingsAcross(DoubtedGraph doubted, int pose)
    {
        var sightings = doubted.Graph.Topology.Sightings;
        var before = sightings.Where(seen => seen.Pose <= pose).Select(seen => seen.Landmark).ToHashSet();
        var isKept = sightings.Select(seen => seen.Pose <= pose || !before.Contains(seen.Landmark));
        return [.. Enumerable.Repeat(true, doubted.EdgeCount), .. isKept];
    }
}
