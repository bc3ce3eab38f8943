using System.Runtime.InteropServices;
using SlamBench.Files;
using SlamBench.Problems;
using SlamBench.Solvers;

namespace SlamBench.Tests;

public class StandInTruthTests
{
    [Fact]
    public void It_has_the_same_bits_however_the_minimum_was_reached() => Property.ForSeeds(12, random =>
    {
        foreach (var (dataset, truth) in ((FactorGraph, IEstimate)[])[Worlds.Mixed(random), Worlds.Placed(random, distance: 100), Worlds3.Mixed(random)])
        {
            var (found, rough) = (SolverCatalog.Optimum(dataset)!, LocalMinimum.Near(dataset, truth, new() { Tolerance = 1e-4 }).Answer!);
            StandInTruth one = new(dataset, found), other = new(dataset, rough);

            Assert.NotEqual(Bits(found), Bits(rough));
            Assert.Equal((one.Fingerprint, Bits(one.Values)), (other.Fingerprint, Bits(other.Values)));
            Assert.All(found.InSpace.Poses.Zip(one.Values.InSpace.Poses), pair => Assert.InRange((pair.First.Position - pair.Second.Position).Length, 0, dataset.IsSpatial ? 0.05 : 1e-5));
        }
    });

    [Fact]
    public void Half_a_turn_is_the_same_from_either_side()
    {
        var (planar, spatial) = (new DatasetBuilder(), new DatasetBuilder3());
        planar.AddPoseEdge(0, 1, new(1, 0, Math.PI), Symmetric3x3.Diagonal(1, 1, 1));
        spatial.AddPoseEdge(0, 1, new(new(1, 0, 0), new(0, 0, 1, 0)), new(Symmetric3x3.Diagonal(1, 1, 1), Symmetric3x3.Diagonal(1, 1, 1)));
        var (flat, solid) = (planar.Build(), spatial.Build());

        Assert.Equal(new StandInTruth(flat, Turned(1)).Fingerprint, new StandInTruth(flat, Turned(-1)).Fingerprint);
        Assert.Equal(Bits(new StandInTruth(solid, Turned(1).InSpace).Values), Bits(new StandInTruth(solid, Turned(-1).InSpace).Values));

        IEstimate Turned(int side) => new Estimate(flat, [default, new(1, 0, side * 3.14)], []);
    }

    [DataFact]
    public void A_wrong_minimum_has_another_fingerprint()
    {
        var dataset = GraphFile.Read(OutsideData.PathOf("public/MITb.g2o")).RequireDataset();
        var fingerprints = ((string[])["auto", "spectral", "lm-smooth"]).Select(name => new StandInTruth(dataset, SolverCatalog.Create(name).Solve(dataset).Estimate!).Fingerprint).ToList();

        Assert.Equal(fingerprints[0], fingerprints[1]);
        Assert.NotEqual(fingerprints[0], fingerprints[2]);
    }

    /// <summary>Stored baselines of <c>bench --noise</c> rest on these bits.</summary>
    [DataTheory]
    [InlineData("public/M3500.g2o", "11e75455eaace5b4")]
    [InlineData("public/victoria_park.txt", "bf83515cc2014e60")]
    [InlineData("public3d/parking-garage.g2o", "8c9f4d0b53bda8e1")]
    public void Those_of_public_files_never_move(string name, string digest)
    {
        var dataset = GraphFile.Read(OutsideData.PathOf(name)).RequireMeasurements();

        Assert.Equal(digest, Bits(new StandInTruth(dataset, SolverCatalog.Optimum(dataset)!).Values));
    }

    private static string Bits(IEstimate estimate) => Digest.Of(MemoryMarshal.AsBytes(estimate.InSpace.Poses.AsSpan()))[..16];
}
