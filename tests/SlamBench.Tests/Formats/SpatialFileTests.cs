using SlamBench.Solvers;

namespace SlamBench.Tests;

public class SpatialFileTests
{
    private const string Unit = "1 0 0 0 0 0 1 0 0 0 0 1 0 0 0 1 0 0 1 0 1", Edge = $"EDGE_SE3:QUAT 0 1 1 0 0 0 0 0 1 {Unit}\n";

    [Fact]
    public void Written_and_shuffled_it_reads_back_to_the_bit() => Property.ForSeeds(5, random =>
    {
        var (dataset, _) = Worlds3.Mixed(random);
        var lines = Worlds3.Text(dataset).Split('\n');
        random.Shuffle(lines);

        var read = Worlds.Parse(string.Join("\r\n", lines)).RequireDataset3();

        Assert.Equal<PoseEdge3>(dataset.PoseEdges, read.PoseEdges);
        Assert.Equal<Sighting3>(dataset.Sightings, read.Sightings);
        Assert.Equal<(int, Pose3)>(dataset.FixedPoses, read.FixedPoses);
    });

    [Fact]
    public void Quaternions_may_have_either_sign_and_be_a_little_long()
    {
        var file = Worlds.Parse($"VERTEX_SE3:QUAT 0 0 0 0 0 0 0 -1\nVERTEX_SE3:QUAT 1 1 2 0 0 0 0 1\nEDGE_SE3:QUAT 0 1 1 0 0 0 0 -0.606 -0.808 {Unit}\n");
        Assert.Equal(4 + 0.36, ChiSquared3.Of(file.RequireDataset3(), file.Vertices3!), 1e-12);
    }

    [Fact]
    public void A_sensor_offset_is_applied_to_position_and_information()
    {
        var text = $"{Edge}EDGE_SE3_TRACKXYZ 1 7 3 2 0 0 9 0 0 1 0 1\nPARAMS_SE3OFFSET 3 0 0 1 0 0 0.70710678 0.70710678\n";
        var dataset = Worlds.Parse(text).RequireDataset3();

        Assert.InRange((SolverCatalog.Create3("auto").Solve(dataset).Estimate3!.Landmarks[0] - new Point3(1, 2, 1)).Length, 0, 1e-9);
        Assert.Equal(9, dataset.Sightings[0].Information.YY, 1e-9);
    }

    [Theory]
    [InlineData("EDGE_SE2 1 2 1 0 0 1 0 0 1 0 1", "mixes planar and 3D records: EDGE_SE2 on line 2, and EDGE_SE3:QUAT on line 1")]
    [InlineData("EDGE_SE3_CALIB 1 0 0 0 0 0 0 0 1", "'EDGE_SE3_CALIB' is a 3D record that SlamBench does not read")]
    [InlineData("EDGE_SE3:QUAT 1 2 1 0 0 0 0 0 1", "has no noise numbers")]
    [InlineData($"EDGE_SE3:QUAT 1 2 1 0 0 0 0 0 0 {Unit}", "the quaternion is zero")]
    [InlineData($"EDGE_SE3:QUAT 1 2 1 0 0 0 0 0 1 -{Unit}", "--repair-information")]
    [InlineData($"EDGE_SE3:QUAT 5 6 1 0 0 0 0 0 1 {Unit}", "disconnected")]
    [InlineData("EDGE_SE3_TRACKXYZ 1 7 3 2 0 0 1 0 0 1 0 1", "no PARAMS_SE3OFFSET line defines sensor offset 3")]
    [InlineData("PARAMS_SE3OFFSET 0 0 0 0", "needs 8 fields")]
    public void Bad_lines_are_named(string line, string cause)
    {
        var message = Assert.Throws<InputException>(() => Worlds.Parse(Edge + line)).Message;

        Assert.StartsWith("test.graph: line 2:", message);
        Assert.Contains(cause, message);
    }
}
