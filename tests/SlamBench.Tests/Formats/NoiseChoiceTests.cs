using SlamBench.Solvers;

namespace SlamBench.Tests;

public class NoiseChoiceTests
{
    [Theory]
    [InlineData(NoiseFormat.Covariance)]
    [InlineData(NoiseFormat.Information)]
    [InlineData(NoiseFormat.SqrtInformation)]
    [InlineData(NoiseFormat.Toro)]
    [InlineData(NoiseFormat.ToroCovariance)]
    public void Every_layout_is_recognised_with_full_matrices(NoiseFormat format) => Property.ForSeeds(8, random =>
    {
        var (dataset, truth) = Worlds.Mixed(random);
        var file = Worlds.Parse(Write(dataset, format));

        Assert.Equal(format, file.NoiseFormat);
        Near.Equal(ChiSquared.Of(dataset, truth), ChiSquared.Of(file.RequireDataset(), truth), 1e-9);
    });

    [Fact]
    public void Overstated_information_is_not_taken_for_its_root() =>
        Assert.Equal(NoiseFormat.Information, Worlds.Parse(Write(Worlds.Mixed(new(1), noise: 0.15).Dataset, NoiseFormat.Information)).NoiseFormat);

    [Fact]
    public void One_bad_line_does_not_hand_the_file_to_another_layout()
    {
        var text = Write(Worlds.Mixed(new(1)).Dataset, NoiseFormat.Information);
        Assert.Contains("line 1: the information matrix is not", Assert.Throws<InputException>(() => Worlds.Parse("ODOMETRY 0 1 2 0 0.4 9 50 0 9 0 9\n" + text)).Message);
    }

    [Fact]
    public void A_chain_can_be_solved_in_any_layout_but_its_noise_stays_in_doubt()
    {
        var file = Worlds.Parse("ODOMETRY 0 1 1 0 0 20 0 0 20 0 50");

        Assert.Contains("--noise-format information or sqrt-information", Assert.Single(file.Warnings));
        Assert.Throws<InputException>(file.RequireKnownNoise);
    }

    /// <summary>Each link is measured twice. Read as roots, they give that chi2 per degree of freedom.</summary>
    [Theory]
    [InlineData(20, 1.0, NoiseFormat.SqrtInformation, false)]
    [InlineData(20, 1.6, NoiseFormat.SqrtInformation, true)]
    [InlineData(20, 3.3, NoiseFormat.Information, false)]
    [InlineData(1, 3.3, NoiseFormat.Information, true)]
    public void A_poor_fit_or_few_loops_leave_the_layout_in_doubt(
        int links, double multiple, NoiseFormat best, bool isInDoubt)
    {
        var slip = Math.Sqrt(1.5 * multiple) / 100;
        var lines = Enumerable.Range(0, links).SelectMany(i =>
            new[] { 1 - slip, 1 + slip }.Select(x => Invariant($"ODOMETRY {i} {i + 1} {x} 0 0 100 0 0 100 0 100")));

        var noise = Worlds.Parse(string.Join('\n', lines)).Noise!;

        Assert.Equal((best, isInDoubt), (noise.Format, noise.Doubt is not null));
    }

    [Theory]
    [InlineData(100)]
    [InlineData(400)]
    public void A_very_noisy_simulation_reads_as_covariance_with_or_without_our_comment(double odometry)
    {
        var dataset = Worlds.Simulated("laps:100", 1, odometry);
        var text = Worlds.Text(dataset, GraphFormat.Graph);

        Assert.EndsWith(NoiseLayout.CovarianceDeclaration + "\n", text);
        Assert.Equal(NoiseFormat.Covariance, Worlds.Parse(text.Replace(NoiseLayout.CovarianceDeclaration, "")).NoiseFormat);
    }

    [DataTheory]
    [InlineData("isam/victoriaPark.txt", 6184.121)]
    [InlineData("isam/manhattanOlson3500.txt", 6532.745)]
    public void Isams_own_files_need_no_option(string name, double best)
    {
        var dataset = GraphFile.Read(OutsideData.PathOf($"public/{name}")).RequireDataset();
        Near.Equal(best, SolverCatalog.Create("auto").Solve(dataset).Cost, 1e-6);
    }

    private static string Write(Dataset dataset, NoiseFormat format)
    {
        var edges = dataset.PoseEdges.Select(edge => Invariant(
            $"ODOMETRY {dataset.PoseIds[edge.From]} {dataset.PoseIds[edge.To]} {edge.Motion.X} {edge.Motion.Y} {edge.Motion.Theta} {Numbers(Dense.Of(edge.Information))}"));
        var sightings = dataset.Sightings.Select(seen => Invariant(
            $"LANDMARK {dataset.PoseIds[seen.Pose]} {dataset.LandmarkIds[seen.Landmark]} {seen.Cartesian.Position.X} {seen.Cartesian.Position.Y} {Numbers(Dense.Of(seen.Cartesian.Information))}"));
        return string.Join('\n', edges.Concat(sightings));

        string Numbers(Matrix information)
        {
            var m = format is NoiseFormat.Covariance or NoiseFormat.ToroCovariance ? information.Inverse()
                : format == NoiseFormat.SqrtInformation ? information.Cholesky().Factor.Transpose()
                : information;
            double[] numbers = m.RowCount == 2 ? [m[0, 0], m[0, 1], m[1, 1]]
                : format is NoiseFormat.Toro or NoiseFormat.ToroCovariance ? [m[0, 0], m[0, 1], m[1, 1], m[2, 2], m[0, 2], m[1, 2]]
                : [m[0, 0], m[0, 1], m[0, 2], m[1, 1], m[1, 2], m[2, 2]];
            return string.Join(' ', numbers.Select(number => Invariant($"{number}")));
        }
    }
}
