using SlamBench.Solvers;

namespace SlamBench.Tests;

/// <summary>A front end may write a closure from either end.</summary>
public class RobustDirectionTests
{
    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 1)]
    [InlineData(false, 2)]
    [InlineData(true, 2)]
    public void A_run_is_whole_whichever_way_its_closures_are_written(bool inSpace, int reversedEvery)
    {
        var laps = new Laps(inSpace);
        laps.AddLookAlike(10, 100, count: 6);
        laps.Reversed((from, to) => to - from > 1 && from % reversedEvery == 0);

        var (result, rejected) = laps.Solve();

        Assert.Equal(6, rejected.Length);
        Assert.Contains("it rejected 6 loop closures that agree", result.Message);
    }

    /// <summary>Both ends lie about as far along their parts, so now one is further and now the other.</summary>
    [Fact]
    public void A_run_between_two_parts_is_whole_although_they_were_driven_in_step()
    {
        var laps = new Laps(inSpace: false).Without((from, to) => (from, to) == (59, 60));
        var run = laps.Add(9, 71).Add(13, 71).Add(11, 73).Add(15, 73).Edges[^4..].ConvertAll(one => (one.From, one.To));
        run.ForEach(one => laps.Corrupt(one.From, one.To, Laps.AlongX(2, one.To)));

        var runs = new RejectedRuns(new(laps.Graph, Trust.Default), laps.Rejecting([.. run])).Find();

        Assert.Equal(4, Assert.Single(runs).Count);
    }

    /// <summary>The closures are 14 m long and much surer along one axis, so it matters where the noise acts.</summary>
    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void True_closures_disagree_as_a_chi2_of_three_would(bool isGivenReversed, bool isTestedReversed)
    {
        const int Draws = 400;
        var random = new Random(1);

        var mean = Enumerable.Range(0, Draws).Average(_ =>
        {
            var builder = new DatasetBuilder();
            Enumerable.Range(0, 18).ToList().ForEach(pose => Add(builder, pose, pose + 1, noise: 0));
            Add(builder, isGivenReversed ? 15 : 0, isGivenReversed ? 0 : 15, noise: 1);
            Add(builder, isTestedReversed ? 18 : 3, isTestedReversed ? 3 : 18, noise: 1);
            var graph = builder.Build().Graph;
            var truth = new Estimate3(graph.PoseIds, [.. Enumerable.Range(0, 19).Select(Laps.At)], [], []);
            var doubted = new DoubtedGraph(graph, Trust.Default);
            return Disagreement.Between(doubted, truth, doubted.Closures[0], doubted.Closures[1])!.Value.Distance;
        });

        Assert.InRange(mean, 2.6, 3.4);

        void Add(DatasetBuilder builder, int from, int to, double noise)
        {
            var drawn = Worlds3.Draw(random, noise);
            var error = Laps.Shift(0.1 * drawn.X, 0.01 * drawn.Y).Compose(Laps.Turn(0.005 * drawn.Z));
            var motion = Laps.At(from).Between(Laps.At(to)).Compose(error);
            builder.AddPoseEdge(from, to, motion.FromAbove, Symmetric3x3.Diagonal(1e2, 1e4, 4e4));
        }
    }
}
