using SlamBench.Solvers;

namespace SlamBench.Tests;

/// <summary>In a large graph, a closure's neighbours count for it or against it.</summary>
public class RobustCompanyTests
{
    private const double Loose = 30, Harmless = 0;

    public static TheoryData<bool> Spaces => [false, true];

    [Theory]
    [MemberData(nameof(Spaces))]
    public void Lone_closures_lose_as_much_as_they_are_kept_less_often(bool inSpace)
    {
        var laps = Large(inSpace);
        var lone = AddLone(laps, count: 9, span: 150);
        var count = laps.Edges.Count(edge => edge.To != edge.From + 1);

        var expected = Math.Log(2 / 9.0) - Math.Log((count - 8 + 1) / 9.0);
        Assert.Equal(expected, LogOddsOf(laps, lone[0], Harmless, rejected: lone[1..]), tolerance: 1e-9);
    }

    [Fact]
    public void Lone_closures_gain_nothing_by_being_kept_more_often()
    {
        var laps = Large();
        var lone = AddLone(laps, count: 9, span: 150);
        (int, int)[] most = [.. Enumerable.Range(0, 900).Select(pose => (pose, pose + Laps.PerLap))];

        Assert.Equal(0, LogOddsOf(laps, lone[0], Loose, rejected: most));
    }

    [Fact]
    public void False_matches_of_recent_poses_do_not_count_against_lone_loops()
    {
        var laps = Large();
        var (far, local) = (AddLone(laps, count: 9, span: 150), AddLone(laps, count: 9, span: 20));

        var ofFar = LogOddsOf(laps, far[0], Loose, rejected: local);

        Assert.True(ofFar > LogOddsOf(laps, local[0], Loose, rejected: local) + 4);
    }

    [Fact]
    public void A_near_miss_among_true_closures_is_not_alone_and_has_no_support()
    {
        var laps = Large();
        var missed = laps.Displace([100, 300, 500], metres: 2);

        Assert.Equal(0, LogOddsOf(laps, missed[0], Loose, rejected: missed));
    }

    [Fact]
    public void A_jerky_route_does_not_let_a_near_miss_into_a_run()
    {
        var laps = Large().Moved(pose => Laps.Shift(pose % 2));
        var missed = laps.Displace([100], metres: 1);

        Assert.Equal(0, LogOddsOf(laps, missed[0], Loose));
    }

    [Fact]
    public void Many_near_misses_do_not_make_a_run_on_a_smooth_route()
    {
        var laps = Large();
        var random = new Random(1);
        Enumerable.Range(100, 800).ToList().ForEach(pose => laps.Displace([pose], 100 * random.NextDouble()));

        Assert.Equal(0, LogOddsOf(laps, (500, 560), Loose));
    }

    [Theory]
    [InlineData(Loose, 5)]
    [InlineData(Harmless, 0)]
    public void A_long_run_vouches_only_for_a_place_that_the_map_is_unsure_of(double gain, double logOdds) =>
        Assert.Equal(logOdds, LogOddsOf(Large(), (100, 160), gain));

    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    public void Short_runs_lose_where_they_are_rejected(int count)
    {
        var laps = Large();
        var lookAlike = laps.AddLookAlike(100, 250, count);

        Assert.True(LogOddsOf(laps, lookAlike[0], Harmless, rejected: lookAlike) < -5);
    }

    [Theory]
    [InlineData(1, 1100, true)]
    [InlineData(1, 1150, false)]
    [InlineData(3, 1150, false)]
    public void Far_from_any_long_run_company_says_nothing(int count, int end, bool loses)
    {
        var laps = new Laps(inSpace: false, closedEvery: 1, laps: 22).Without((from, to) => to > 1080 && to > from + 1);
        (int, int)[] rejected = [.. laps.AddLookAlike(950, end, count), .. AddLone(laps, count: 9, span: 150)];

        Assert.Equal(loses ? -1 : 0, Math.Sign(LogOddsOf(laps, rejected[0], Loose, rejected)));
    }

    [Fact]
    public void Short_runs_do_not_wait_where_there_is_no_long_one()
    {
        var laps = new Laps(inSpace: false, closedEvery: 1, laps: 64)
            .Without((from, to) => to - from > 1 && from % 15 >= 4);
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);

        Assert.True(doubted.IsLarge);
        Assert.DoesNotContain(doubted.Closures, closure => doubted.Company.ShortRunOf(closure).Count > 0);
    }

    [Fact]
    public void A_lone_closure_that_misses_by_a_little_is_kept_unless_its_kind_is_false()
    {
        var lessAndLess = Enumerable.Range(0, 40).Select(step => 0.3 * Math.Pow(0.93, step));

        var mostKept = lessAndLess.First(metres => CallOn(metres, falseCount: 0) == (true, true));

        Assert.Equal((false, false), CallOn(mostKept, falseCount: 9));

        static (bool IsKept, bool IsLikely) CallOn(double metres, int falseCount)
        {
            var laps = Large().Add(50, 170).Corrupt(50, 170, Laps.Shift(metres));
            (int, int)[] rejected = [(50, 170), .. AddLone(laps, falseCount, span: 150)];
            for (var i = 0; i < 9 - falseCount; i++)
            {
                laps.Add(100 * i, 100 * i + 180);
            }

            var doubted = new DoubtedGraph(laps.Graph, Trust.Default);
            var (closure, without) = (IndexOf(doubted, rejected[0]), laps.Rejecting(rejected));
            var odds = doubted.Examine(without).Odds.Single(one => one.Innovation.Index == closure);
            return (new Growth(doubted).From(without).IsKept[closure], odds.LogOdds > 0);
        }
    }

    [Fact]
    public void A_small_graph_has_no_company()
    {
        var laps = new Laps(inSpace: false, closedEvery: 1, laps: 9);
        var lone = AddLone(laps, count: 3, span: 150);

        Assert.Equal((0, 0), (LogOddsOf(laps, lone[0], Loose, rejected: lone), LogOddsOf(laps, (100, 160), Loose)));
    }

    [Fact]
    public void One_closure_of_a_short_run_is_gambled_on_and_the_others_wait()
    {
        var laps = Large();
        var lookAlike = laps.AddLookAlike(100, 250, count: 4);
        var (doubted, before) = (new DoubtedGraph(laps.Graph, Trust.Default), laps.Rejecting(lookAlike));
        int[] indices = [.. lookAlike.Append((0, 60)).Append((1, 61)).Select(ids => IndexOf(doubted, ids))];
        List<Scored> likely = [.. indices.Select(index => new Scored(new(index, 0, 0, Loose), LogOdds: 1))];
        var (gambling, model) = (new Gambling(doubted), doubted.Examine(before).Model);

        Assert.Equal([indices[0], indices[4], indices[5]], gambling.On(likely, count: 3, before, model));
        Assert.Equal(indices[1..4], indices.Where(gambling.IsWaiting));

        gambling.Release();

        Assert.Equal(indices, gambling.On(likely, count: 6, before, model));
    }

    [Theory]
    [InlineData(18, 0, false)]
    [InlineData(18, 1, true)]
    [InlineData(3, 0, true)]
    public void In_a_large_graph_a_gamble_gets_a_second_guess_only_if_it_could_move_the_map(
        int lapCount, double metres, bool isWeighty)
    {
        var laps = new Laps(inSpace: false, closedEvery: 1, laps: lapCount);
        var ids = laps.Displace([10, 50], metres);
        var (doubted, before) = (new DoubtedGraph(laps.Graph, Trust.Default), laps.Rejecting(ids));
        List<Scored> likely = [.. ids.Select(one => new Scored(new(IndexOf(doubted, one), 0, 0, Loose), LogOdds: 1))];
        var gambling = new Gambling(doubted);

        gambling.On(likely, count: 1, before, doubted.Examine(before).Model);

        Assert.Equal(isWeighty, gambling.Weighty.Count > 0);
    }

    private static Laps Large(bool inSpace = false) => new(inSpace, closedEvery: 1, laps: 18);

    private static (int, int)[] AddLone(Laps laps, int count, int span) =>
        [.. Enumerable.Range(0, count).SelectMany(i => laps.AddLookAlike(100 * i, 100 * i + span, count: 1))];

    private static int IndexOf(DoubtedGraph doubted, (int, int) ids) =>
        doubted.Closures.Single(index => Laps.IdsOf(doubted.Graph, index) == ids);

    private static double LogOddsOf(Laps laps, (int, int) ids, double gain, (int, int)[]? rejected = null)
    {
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);
        var isKept = doubted.Indices.Select(index => rejected?.Contains(Laps.IdsOf(doubted.Graph, index)) != true);
        var selection = new Selection([.. isKept], doubted.Graph.DeadReckoning());
        return doubted.Company.LogOddsIn(selection)(new(IndexOf(doubted, ids), 0, 0, gain));
    }
}
