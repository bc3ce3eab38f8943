using SlamBench.RfmSlam;

namespace SlamBench.Tests;

public class RfmSolverTests
{
    [Fact]
    public void A_loop_closure_spreads_its_error_over_the_loop_and_the_lack_of_landmarks_is_warned_of()
    {
        const string Noise = " 100 0 0 100 0 100\n";
        var dataset = Worlds.Parse($"EDGE_SE2 0 1 0 0 0{Noise}EDGE_SE2 1 2 0 0 0{Noise}EDGE_SE2 0 2 0 0 0.3{Noise}").RequireDataset();

        var result = new RfmSolver().Solve(dataset);

        Assert.Equal([0, 0.1, 0.2], result.Estimate!.Poses.Select(pose => Math.Round(pose.Theta, 6)));
        Assert.Contains("too few shared landmark pairs", result.Message);
        Assert.Equal(result.Message, Solvers.SolverCatalog.Create("rfm-refined").Solve(dataset).Message);
    }

    [Fact]
    public void Poses_joined_by_a_single_landmark_fail_with_a_reason()
    {
        var result = new RfmSolver().Solve(Worlds.Parse("BR 0 9 0.3 2 0.1 0.1\nBR 1 9 0.7 3 0.1 0.1").RequireDataset());

        Assert.Equal(SolveStatus.Failed, result.Status);
        Assert.Contains("undetermined", result.Message);
    }

    [Fact]
    public void Data_that_suits_it_draws_no_warning() => Assert.Null(new RfmSolver().Solve(Worlds.Simulated("M1")).Message);
}
