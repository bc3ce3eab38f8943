using SlamBench.Solvers;

namespace SlamBench.Tests;

/// <summary>How <c>robust</c> finds the odometry and its copies, and how far it trusts it.</summary>
public class RobustOdometryTests
{
    public static TheoryData<bool> Spaces => [false, true];

    [Theory]
    [InlineData(false, "successive")]
    [InlineData(true, "successive")]
    [InlineData(false, "interleaved")]
    [InlineData(true, "interleaved")]
    [InlineData(false, "shuffled")]
    [InlineData(true, "shuffled")]
    public void The_route_and_a_false_closure_are_found_whatever_the_ids(bool inSpace, string order)
    {
        var laps = new Laps(inSpace).Add(10, 100, seemsTo: 10);
        int[] ids = [.. Enumerable.Range(0, laps.PoseCount)];
        var perPart = ids.Length;
        if (order == "shuffled")
        {
            new Random(1).Shuffle(ids);
        }
        else if (order == "interleaved")
        {
            perPart = 90;
            ids = [.. ids.Select(pose => 2 * (pose % 90) + pose / 90)];
            laps.Without((from, to) => (from, to) == (89, 90));
        }

        laps.IdOf = pose => ids[pose];

        var route = new Route(laps.Graph.Topology);

        Assert.Equal(ids.Chunk(perPart), route.Parts.Select(part => part.ToArray()));
        Assert.Equal(61, route.IsStep.Count(isStep => !isStep));
        Assert.Equal(7, route.StepsBetween(ids[20], ids[13]));
        Assert.Equal(perPart == 90 ? null : 100, route.StepsBetween(ids[20], ids[120]));
        Assert.Equal([(ids[10], ids[100])], laps.Solve().Rejected);
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void Repeated_reversed_and_composed_edges_are_set_aside_but_second_measurements_are_not(bool inSpace)
    {
        var laps = new Laps(inSpace).Add(30, 31).Add(40, 42);
        Assert.False(new Copies(laps.Graph).Any);
        laps.Edges.Add((5, 6, laps.MotionOf(5, 6)));
        laps.Edges.Add((70, 10, laps.MotionOf(10, 70).Inverse()));
        laps.Edges.Add((20, 22, laps.MotionOf(20, 21).Compose(laps.MotionOf(21, 22))));
        laps.Edges.Add((27, 25, laps.MotionOf(25, 26).Compose(laps.MotionOf(26, 27)).Inverse()));

        var copies = new Copies(laps.Graph);

        Assert.Equal(239 + 2, copies.Rest.Topology.PoseEdges.Length);
        Assert.Equal(Enumerable.Repeat(true, 239 + 6), copies.Extend([.. Enumerable.Repeat(true, 239 + 2)]));
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void A_copy_shares_the_fate_of_its_original(bool inSpace)
    {
        var laps = Slipping(inSpace).Add(10, 100, seemsTo: 10);
        laps.Edges.Add((100, 10, laps.MotionOf(10, 100).Inverse()));
        laps.Edges.Add((89, 91, laps.MotionOf(89, 90).Compose(laps.MotionOf(90, 91))));
        laps.Edges.Add((5, 6, laps.MotionOf(5, 6)));
        var (graph, copies) = (laps.Graph, new Copies(laps.Graph));
        var ofRest = copies.Rest.Topology.PoseEdges.Select((_, edge) => Laps.IdsOf(copies.Rest, edge));

        var isKept = copies.Extend([.. ofRest.Select(ids => ids is not ((90, 91) or (10, 100) or (100, 10)))]);

        var rejected = Laps.RejectedBy(new(isKept, graph.DeadReckoning()), graph);
        Assert.Equal([(10, 100), (89, 91), (90, 91), (100, 10)], rejected);
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void Repeating_every_edge_changes_no_verdict(bool inSpace)
    {
        var laps = new Laps(inSpace).Add(10, 100, seemsTo: 10);
        laps.Edges.AddRange([.. laps.Edges]);

        Assert.Equal([(10, 100), (10, 100)], laps.Solve().Rejected);
    }

    [Theory]
    [InlineData(false, Trust.Default)]
    [InlineData(true, Trust.Default)]
    [InlineData(false, Trust.Nothing)]
    [InlineData(true, Trust.Nothing)]
    public void Closures_outvote_a_slip(bool inSpace, Trust trust)
    {
        var (result, rejected) = Slipping(inSpace).Solve(trust);

        Assert.Equal([(90, 91)], rejected);
        Assert.Equal("robust is unsure: it overruled the odometry from pose 90 to pose 91", result.Message);
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void Closures_outvote_a_slip_that_is_the_only_step_of_its_session(bool inSpace)
    {
        var laps = Slipping(inSpace).Without((from, to) => (from, to) is (89, 90) or (91, 92));

        var (result, rejected) = laps.Solve();

        Assert.Contains([90, 91], new Route(laps.Graph.Topology).Parts);
        Assert.Equal([(90, 91)], rejected);
        Assert.Contains("it overruled the odometry from pose 90 to pose 91", result.Message, StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void The_only_step_of_a_session_is_not_made_a_leap_to_suit_false_closures(bool inSpace)
    {
        var laps = new Laps(inSpace, closedEvery: 1).Without((from, to) => (from, to) is (89, 90) or (91, 92));
        var steady = laps.MotionOf(90, 91);
        laps.Moved(pose => Laps.Shift(pose == 91 ? 5 : 0)).Without((from, to) => (from, to) == (90, 91));
        laps.Edges.Add((90, 91, steady));

        Assert.Null(new FalseStep(new(laps.Graph, Trust.Default)).In(laps.Rejecting()));
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void Trusted_odometry_is_kept_at_the_cost_of_closures(bool inSpace)
    {
        var rejected = Slipping(inSpace).Solve(Trust.Odometry).Rejected;

        Assert.NotEmpty(rejected);
        Assert.All(rejected, ids => Assert.Equal(Laps.PerLap, ids.Item2 - ids.Item1));
    }

    [Theory]
    [InlineData(Trust.Default, 60)]
    [InlineData(Trust.Odometry, 60)]
    [InlineData(Trust.Nothing, 239)]
    public void Steps_are_doubted_like_closures_only_if_nothing_is_trusted(Trust trust, int count)
    {
        var doubted = new DoubtedGraph(new Laps(inSpace: false).Graph, trust);

        Assert.Equal(count, doubted.Indices.Count(doubted.IsDoubted));
    }

    [Theory]
    [MemberData(nameof(Spaces))]
    public void A_rejected_step_stands_only_while_it_misfits(bool inSpace)
    {
        Assert.True(Stands(Slipping(inSpace)));
        Assert.False(Stands(new(inSpace, closedEvery: 1)));

        static bool Stands(Laps laps) =>
            new FalseStep(new(laps.Graph, Trust.Default)).StillStands(laps.Rejecting((90, 91)));
    }

    private static Laps Slipping(bool inSpace) => new Laps(inSpace, closedEvery: 1).Corrupt(90, 91, Laps.Shift(3));
}
