using SlamBench.Solvers;

namespace SlamBench.Tests;

/// <summary>A few false closures that agree must not shut out the sparse true ones around them.</summary>
public class RobustBlockerTests
{
    private const int Apart = 12;

    public static TheoryData<bool> Spaces => [false, true];

    [Theory]
    [MemberData(nameof(Spaces))]
    public void A_pair_that_stands_against_true_closures_gives_way_to_them(bool inSpace)
    {
        var laps = Sparse(inSpace);
        var pair = AddNearMisses(laps, from: 30, count: 2);
        var (doubted, choice) = (Doubted(laps), laps.Rejecting(Around(30)));
        var blockers = new Blockers(doubted);

        var grown = blockers.GrownWithout(choice, blockers.NextIn(choice)!);

        Assert.Equal(pair, Laps.RejectedBy(grown!, doubted.Graph));
    }

    [Fact]
    public void The_group_that_stands_against_most_comes_first_and_none_comes_twice()
    {
        var laps = Sparse();
        var (weak, strong) = (AddNearMisses(laps, from: 30, count: 2), AddNearMisses(laps, from: 330, count: 2));

        var suspects = SuspectsOf(laps, [.. Around(30)[..2], .. Around(330), .. Around(330 - Laps.PerLap)]);

        Assert.Equal([strong, weak], suspects);
    }

    [Theory]
    [InlineData(1, 2, false)]
    [InlineData(2, 2, true)]
    [InlineData(3, 2, false)]
    [InlineData(3, 3, true)]
    public void Two_or_more_are_suspect_if_they_stand_against_as_many(int count, int lost, bool isSuspect)
    {
        var laps = Sparse();
        var group = AddNearMisses(laps, from: 30, count);

        Assert.Equal(isSuspect, SuspectsOf(laps, Around(30)[..lost]).Exists(group.SequenceEqual));
    }

    [Theory]
    [InlineData(6, true)]
    [InlineData(7, false)]
    public void A_group_is_found_whole_unless_it_is_larger_than_a_look_alike_place(int count, bool isFound)
    {
        var laps = Sparse().Without((from, to) => to == from + Laps.PerLap && (from, to) != (24, 84));
        (int, int)[] chain = [.. Enumerable.Range(0, count).Select(i => (30 + 8 * i, 150 + 8 * i))];
        Array.ForEach(chain, closure => laps.Add(closure.Item1, closure.Item2));
        var (doubted, choice) = (Doubted(laps), laps.Rejecting((24, 84)));

        var groups = new KeptGroups(doubted, choice).SmallOnesAround(Array.IndexOf(choice.IsKept, false));

        Assert.Equal(isFound ? [chain] : [], groups.Select(group => IdsOf(doubted, group)));
    }

    [Fact]
    public void Matches_between_random_places_make_no_group_suspect()
    {
        var laps = Sparse().Add(30, 150).Add(31, 151);
        var gross = laps.AddLookAlike(from: 25, to: 55, count: 5);

        Assert.Empty(SuspectsOf(laps, gross));
    }

    [Fact]
    public void A_true_group_that_blocks_nothing_is_not_offered_as_false()
    {
        var laps = Sparse().Add(30, 150).Add(31, 151);
        var missed = laps.Displace([24, 36], metres: 1);
        var (doubted, choice) = (Doubted(laps), laps.Rejecting(missed));
        var pair = doubted.Closures.Where(index => Laps.IdsOf(doubted.Graph, index).From is 30 or 31);

        Assert.Null(new Blockers(doubted).GrownWithout(choice, [.. pair]));
    }

    [Fact]
    public void A_group_is_not_exchanged_for_one_rival_group()
    {
        var laps = Sparse().Without((from, to) => to == from + Laps.PerLap && from < 150).Add(30, 150).Add(31, 151);
        var rivals = AddNearMisses(laps, from: 33, count: 3);
        var (doubted, choice) = (Doubted(laps), laps.Rejecting(rivals));
        var blockers = new Blockers(doubted);

        Assert.Null(blockers.GrownWithout(choice, blockers.NextIn(choice)!));
    }

    [Fact]
    public void A_group_does_not_give_way_to_fewer_closures()
    {
        var laps = Sparse();
        AddNearMisses(laps, from: 30, count: 3);
        var (doubted, choice) = (Doubted(laps), laps.Rejecting((24, 84), (96, 156)));

        Assert.Null(new Blockers(doubted).GrownWithout(choice, [.. doubted.Closures.Where(IsNearMiss)]));

        bool IsNearMiss(int closure) => Laps.IdsOf(doubted.Graph, closure).From is >= 30 and <= 32;
    }

    [Fact]
    public void A_closure_that_shares_only_one_place_with_a_group_is_not_of_it()
    {
        var laps = Sparse().Add(32, 272);
        var pair = AddNearMisses(laps, from: 30, count: 2);

        Assert.Equal([pair], SuspectsOf(laps, Around(30)));
    }

    [Fact]
    public void The_search_goes_on_for_as_long_as_it_pays()
    {
        var laps = new Laps(inSpace: false, closedEvery: Apart, laps: 20);
        int[] places = [90, 390, 690, 990];
        (int, int)[] pairs = [.. places.SelectMany(from => AddNearMisses(laps, from, count: 2))];
        var shutOut = places.SelectMany(from => Around(from).Concat(Around(from - Laps.PerLap)));

        Assert.Equal(pairs, Unblock(laps, [.. shutOut]).Rejected);
    }

    [Fact]
    public void The_search_gives_up_after_two_true_groups()
    {
        var ofTwo = WorkWith(90, 390);

        Assert.True(ofTwo > 0);
        Assert.Equal(ofTwo, WorkWith(90, 390, 690, 990));

        static int? WorkWith(params int[] places)
        {
            var laps = new Laps(inSpace: false, closedEvery: Apart, laps: 20);
            Array.ForEach(places, from => laps.Add(from, from + 120).Add(from + 1, from + 121));
            var beside = places.SelectMany(from => (int[])[from - 66, from - 6]);
            return Unblock(laps, laps.Displace(beside, metres: 1)).Work;
        }
    }

    /// <summary>On these draws growth admits a false group before the true closures around it.</summary>
    [Theory]
    [InlineData(false, 1, 3)]
    [InlineData(false, 3, 2)]
    [InlineData(false, 3, 11)]
    [InlineData(true, 1, 1)]
    public void Robust_rejects_the_false_groups_and_nothing_else(bool inSpace, int places, int seed)
    {
        var laps = new Laps(inSpace, seed, closedEvery: Apart, laps: 12, noise: 3);
        (int, int)[] all = [.. Enumerable.Range(0, places).SelectMany(i => AddNearMisses(laps, 30 + 240 * i, 3))];

        Assert.Equal(all, laps.Solve().Rejected);
    }

    private static Laps Sparse(bool inSpace = false) => new(inSpace, closedEvery: Apart, laps: 8);

    private static DoubtedGraph Doubted(Laps laps) => new(laps.Graph, Trust.Default);

    /// <summary>Closures over two laps that agree, and are all one step out.</summary>
    private static (int, int)[] AddNearMisses(Laps laps, int from, int count) =>
        laps.AddLookAlike(from, from + 2 * Laps.PerLap + 1, count);

    /// <summary>The true closures on either side of those near misses' first end.</summary>
    private static (int, int)[] Around(int from) =>
        [.. new[] { -6, 6, -18, 18 }.Select(offset => (from + offset, from + offset + Laps.PerLap))];

    private static (int, int)[] IdsOf(DoubtedGraph doubted, List<int> group) =>
        [.. group.Select(index => Laps.IdsOf(doubted.Graph, index)).Order()];

    private static ((int, int)[] Rejected, int? Work) Unblock(Laps laps, (int, int)[] rejected)
    {
        var doubted = Doubted(laps);
        var (judge, falseStep) = (new Judge(doubted), new FalseStep(doubted));
        var shortlist = new Shortlist(doubted, judge, falseStep);
        shortlist.Add(laps.Rejecting(rejected));
        new LoopSearch(doubted, Laps.Auto, falseStep, shortlist, new(doubted, judge, shortlist)).Unblock();
        return (Laps.RejectedBy(shortlist.Best!, doubted.Graph), doubted.Work.Factorizations);
    }

    private static List<(int, int)[]> SuspectsOf(Laps laps, (int, int)[] rejected)
    {
        var (doubted, choice) = (Doubted(laps), laps.Rejecting(rejected));
        var blockers = new Blockers(doubted);
        var inTurn = doubted.Closures.Select(_ => blockers.NextIn(choice));
        return [.. inTurn.OfType<List<int>>().Select(group => IdsOf(doubted, group))];
    }
}
