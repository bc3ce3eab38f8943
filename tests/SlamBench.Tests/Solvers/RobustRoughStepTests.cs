using SlamBench.Solvers;

namespace SlamBench.Tests;

/// <summary>Which steps are rough, and what their repairs are.</summary>
public class RobustRoughStepTests
{
    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public void A_repair_gives_back_the_true_motion_of_a_skid_or_a_slip(bool inSpace, bool isReversed)
    {
        var laps = new Laps(inSpace).Corrupt(30, 31, Laps.Turn(0.5)).Corrupt(90, 91, Laps.Shift(1));
        laps.Reversed((_, _) => isReversed);

        foreach (var pose in new[] { 30, 90 })
        {
            var truth = Laps.At(pose).Between(Laps.At(pose + 1));

            Assert.Contains(RepairsOf(laps, pose), repair => Smoothness.Apart(repair.Motion, truth) < 0.08);
        }
    }

    [Theory]
    [InlineData(29)]
    [InlineData(31)]
    public void Beside_a_corner_the_other_neighbour_gives_the_repair(int corner)
    {
        // Corners that are a habit make the place no more unsteady than many others.
        var laps = new Laps(inSpace: false).Moved(pose => Laps.Turn((pose + 39 - corner) / 10 * Math.PI / 2));
        var truth = laps.MotionOf(30, 31);

        var repairs = RepairsOf(laps.Corrupt(30, 31, Laps.Turn(0.4)), 30);

        Assert.Contains(repairs, repair => Smoothness.Apart(repair.Motion, truth) < 0.05);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(15)]
    [InlineData(16)]
    public void Steps_that_are_about_as_rough_count_against_one_another(int count)
    {
        var laps = new Laps(inSpace: false).Corrupt(2, 3, Laps.Turn(0.2)).Corrupt(5, 6, Laps.Turn(1));
        for (var i = 0; i < count; i++)
        {
            laps.Corrupt(10 + 10 * i, 11 + 10 * i, Laps.Turn(0.5 + 0.005 * i));
        }

        Assert.Equal(count <= 15 ? count : null, AlikeInTurn(laps, 10));
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(0.08, true)]
    [InlineData(0.3, false)]
    public void A_rough_step_is_expected_where_the_robot_manoeuvres(double turnBefore, bool isRare)
    {
        var laps = new Laps(inSpace: false).Corrupt(29, 30, Laps.Turn(-turnBefore)).Corrupt(30, 31, Laps.Turn(0.5));

        Assert.Equal(isRare ? 1 : null, AlikeInTurn(laps, 30));
    }

    [Fact]
    public void Most_steps_of_a_smooth_route_have_no_repair()
    {
        var graph = new Laps(inSpace: false).Graph;

        Assert.InRange(new DoubtedGraph(graph, Trust.Default).Repairs.Count, 0, 20);
    }

    private static double? AlikeInTurn(Laps laps, int pose) => RepairsOf(laps, pose)
        .Where(repair => Smoothness.Apart(repair.Motion, laps.MotionOf(pose, pose + 1)) > 0.2)
        .Select(repair => (double?)Math.Round(repair.Alike, 6))
        .FirstOrDefault();

    private static IEnumerable<Repair> RepairsOf(Laps laps, int pose)
    {
        var doubted = new DoubtedGraph(laps.Graph, Trust.Default);
        return doubted.Repairs[doubted.Route.StepAfter[pose]];
    }
}
