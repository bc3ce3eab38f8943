using SlamBench.Solvers;

namespace SlamBench.Tests;

public class RobustCornerTests
{
    [Fact]
    public void The_closures_of_exact_data_are_evidence_and_not_copies()
    {
        var laps = new Laps(inSpace: false, noise: 1e-9, laps: 1) { Information = 1e-18 };
        Enumerable.Range(0, 20).ToList().ForEach(pose => laps.Add(2 * pose, 2 * pose + 15));

        Assert.False(new Copies(laps.Graph).Any);
        Assert.Equal([(10, 25)], laps.Corrupt(10, 25, Laps.Shift(0.3)).Solve().Rejected);
    }

    [Fact]
    public void A_window_of_any_length_is_copies()
    {
        var laps = new Laps(inSpace: false, laps: 1);
        var composed = laps.MotionOf(19, 20);
        for (var from = 18; from >= 8; from--)
        {
            composed = laps.MotionOf(from, from + 1).Compose(composed);
            laps.Edges.Add((from, 20, composed));
        }

        Assert.Equal(laps.PoseCount - 1, new Copies(laps.Graph).Rest.Topology.PoseEdges.Length);
    }

    [Fact]
    public void Among_noisy_closures_a_long_composed_edge_is_a_copy()
    {
        var laps = new Laps(inSpace: false);
        var count = laps.Edges.Count;
        var steps = Enumerable.Range(5, 15).Select(pose => laps.MotionOf(pose, pose + 1));
        laps.Edges.Add((5, 20, steps.Aggregate((motion, step) => motion.Compose(step))));

        Assert.Equal(count, new Copies(laps.Graph).Rest.Topology.PoseEdges.Length);
    }

    [Fact]
    public void A_false_step_is_found_though_another_hides_it()
    {
        var laps = new Laps(inSpace: false, laps: 2).Corrupt(20, 21, Laps.Shift(3)).Corrupt(100, 101, Laps.Shift(0, 3));

        Assert.Equal([(20, 21), (100, 101)], laps.Solve().Rejected);
    }

    [Fact]
    public void Two_edges_of_one_match_do_not_check_each_other()
    {
        var laps = new Laps(inSpace: false, laps: 2).Without((from, to) => from < 60 && to >= 60).Add(10, 70).Add(10, 70);

        Assert.Contains("only one loop closure, from pose 10 to pose 70", laps.Solve().Result.Message);
    }

    [Fact]
    public void Gross_outliers_are_not_solved_for_to_the_end()
    {
        var laps = new Laps(inSpace: false);
        var wrong = laps.AddFalse(30);
        var (result, rejected) = laps.Solve();

        Assert.Equal(wrong, rejected);
        Assert.InRange(result.Factorizations, 0, SolverCatalog.Find("auto").Solve(laps.Graph).Factorizations);
    }
}
