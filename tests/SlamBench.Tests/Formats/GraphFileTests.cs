using System.IO.Compression;
using System.Text;

namespace SlamBench.Tests;

public class GraphFileTests
{
    private const string Edge = "EDGE_SE2 0 1 1.5 0.25 0.125 4 0 0 16 0 64\n";
    private const string Clean = "VERTEX_SE2 0 1 2 0.5\n" + Edge + "EDGE_SE2_XY 1 7 2.5 -1 4 0 16\n";

    public static TheoryData<string> Spellings =>
    [
        Clean.ReplaceLineEndings("\r\n"),
        Clean.ReplaceLineEndings("\r"),
        Clean.TrimEnd(),
        Clean.Replace(' ', '\t'),
        Clean.Replace(' ', '\u00A0'),
        Clean.Replace('.', ','),
        Clean.Replace("-", "\u2212", StringComparison.Ordinal),
        Clean.ToLowerInvariant(),
        "\uFEFF# a comment\n\n  " + Clean.Replace("\n", "  # note\n\n// more\n% and more\n", StringComparison.Ordinal),
        string.Join('\n', Clean.Split('\n').Reverse()),
        "TUTORIAL_" + Clean.TrimEnd().Replace("\n", "\nTUTORIAL_", StringComparison.Ordinal) + "\nFIX 0",
        "VERTEX2 0 1 2 0.5\nEDGE2 0 1 1.5 0.25 0.125 4 0 16 64 0 0\nLANDMARK2 1 7 2.5 -1 4 0 16",
        "VERTEX2 0 1 2 0.5\nEDGE2 0 1 1.5 0.25 0.125 0.25 0 0 0.0625 0 0.015625\nLANDMARK 1 7 2.5 -1 0.25 0 0.0625",
        "VERTEX2 0.0 1e0 +2 .5\nODOMETRY 0 1 1.5 0.25 0.125 0.25 0 0 0.0625 0 0.015625\nLANDMARK2 1 7 2.5 -1 4 0 16",
        "VERTEX_SE2 0 1 2 0.5\n" + Edge + "TUTORIAL_EDGE_SE2_POINT_XY 1 7 3 2 -1 4 0 16\nTUTORIAL_PARAMS_SE2_OFFSET 3 0.5 0 0",
    ];

    [Theory]
    [MemberData(nameof(Spellings))]
    public void Other_spellings_give_the_clean_dataset(string text)
    {
        var file = Worlds.Parse(text);

        Worlds.AssertSame(Worlds.Parse(Clean).RequireDataset(), file.Dataset);
        Assert.Empty(file.Warnings);
    }

    [Fact]
    public void Fields_land_where_the_formats_put_them()
    {
        var dataset = Worlds.Parse("EDGE2 5 9 1 2 3 11 1 22 33 2 3\nBR 9 5 0.5 -0.01 0.02 0.3", new() { NoiseFormat = NoiseFormat.Toro }).RequireDataset();

        Assert.Equal(new PoseEdge(0, 1, new(1, 2, 3), new(XX: 11, XY: 1, XT: 2, YY: 22, YT: 3, TT: 33)), dataset.PoseEdges.Single());
        Assert.Equal(new RangeBearing(Range: -0.01, Bearing: 0.5, RangeSigma: 0.3, BearingSigma: 0.02), dataset.Sightings.Single().RangeBearing);
        Assert.Equal(dataset.PoseIds[0], dataset.LandmarkIds.Single());
    }

    [Theory]
    [InlineData("utf-16", true, false)]
    [InlineData("utf-16", false, false)]
    [InlineData("utf-16BE", true, false)]
    [InlineData("utf-16BE", false, true)]
    [InlineData("utf-32", true, false)]
    [InlineData("utf-8", false, true)]
    public void Encodings_and_gzip_are_recognised(string name, bool withMark, bool packed)
    {
        var bytes = Encoding.GetEncoding(name).GetBytes((withMark ? "\uFEFF" : "") + Clean);
        Worlds.AssertSame(Worlds.Parse(Clean).RequireDataset(), Worlds.Parse(packed ? Gzip(bytes) : bytes).Dataset);
    }

    [Fact]
    public void A_gzip_file_cut_short_anywhere_is_refused()
    {
        var packed = Gzip(Encoding.UTF8.GetBytes(Worlds.Text(Worlds.Mixed(new(1), poseCount: 5).Dataset, GraphFormat.G2o)));
        Assert.All(Enumerable.Range(1, packed.Length - 5), length => Assert.Throws<InputException>(() => Worlds.Parse(packed[..length])));
    }

    [Theory]
    [InlineData("VERTEX_SE3:QUAT 0 0 0 0 0 0 0 1", "3D record")]
    [InlineData("EDGE_SE2 1 2 1 0 0", "no noise numbers")]
    [InlineData("EDGE2 1 2 1 0 0", "no noise numbers")]
    [InlineData("BR 1 2 0.5", "needs 6 fields")]
    [InlineData("VERTEX_XY 7 1 2 3", "needs 3 fields")]
    [InlineData("BR 1 2 NaN 1 1 1", "'NaN' is not a finite number")]
    [InlineData("BR 1 2 1e99 1 1 1", "beyond the limit")]
    [InlineData("BR 1 2 one 1 1 1", "'one' is not a number")]
    [InlineData("BR 1 2 0 1,234 1 1", "ambiguous")]
    [InlineData("BR 1 2 0 1 0 1", "not positive")]
    [InlineData("BR 1.5 2 0 1 1 1", "not an id")]
    [InlineData("BR 1 18446744073709551616 0 1 1 1", "not an id")]
    [InlineData("EDGE_SE2 1 2 1 0 0 1 2 0 1 0 1", "not positive definite")]
    [InlineData("ODOMETRY 1 2 1 0 0 -1 0 0 1 0 1", "not positive definite")]
    [InlineData("EDGE2 1 2 1 0 0 0.01 0.05 0 0.01 0 0.001", "not positive definite")]
    [InlineData("EDGE_PRIOR_XY 1 0 0 1 0 1", "is a pose")]
    [InlineData("EDGE_SE2_XY 7 1 1 0 1 0 1", "ids look swapped")]
    [InlineData("EDGE_SE2 5 6 1 0 0 1 0 0 1 0 1", "disconnected")]
    [InlineData("FIX 12", "no measurement mentions")]
    [InlineData("EDGE_SE2_LINE2D 1 7 0.5 100", "unknown measurement 'EDGE_SE2_LINE2D'")]
    [InlineData("WIFI 1 7 0.5 100", "unknown measurement 'WIFI'")]
    [InlineData("BR,1,7,0.5,1,1,1", "separated by blanks")]
    [InlineData("1 2 3", "no tag")]
    public void A_bad_line_is_refused_with_file_line_and_cause(string line, string cause)
    {
        var message = Assert.Throws<InputException>(() => Worlds.Parse(Edge + "\n" + line)).Message;

        Assert.StartsWith("test.graph: line 3: ", message);
        Assert.Contains(cause, message);
    }

    [Theory]
    [InlineData("")]
    [InlineData("# only a comment\n")]
    public void An_empty_file_is_refused(string text) => Assert.Contains("empty", Assert.Throws<InputException>(() => Worlds.Parse(text)).Message);

    [Fact]
    public void Limits_are_enforced()
    {
        Assert.Contains("longer than the limit", Assert.Throws<InputException>(() => Worlds.Parse(new string('x', InputLimits.LineCharacters + 1))).Message);
        Assert.Contains("more than the limit", Assert.Throws<InputException>(() => Worlds.Parse(Gzip(Encoding.UTF8.GetBytes(new string('\n', InputLimits.Lines + 1))))).Message);
    }

    [Fact]
    public void Skipped_lines_get_one_warning_with_a_count()
    {
        var file = Worlds.Parse(Clean + "EQUIV 1 0\nEQUIV 0 1\nEDGE_PRIOR 1 0 0 0", new() { IgnoreUnknown = true });

        Assert.Equal("skipped 3 unknown lines, the first at line 4: 'EQUIV' (2), 'EDGE_PRIOR' (1)", Assert.Single(file.Warnings));
    }

    [Fact]
    public void An_indefinite_matrix_is_mended_only_on_request()
    {
        var file = Worlds.Parse(Edge + "EDGE_SE2 1 0 1 0 0 1 2 0 1 0 1", new() { RepairInformation = true });

        Near.Equal(Dense.Of(new Symmetric3x3(1.5, 1.5, 0, 1.5, 0, 1)), Dense.Of(file.RequireDataset().PoseEdges[1].Information), 1e-14);
        Assert.EndsWith("eigenvalues to zero: 1, at line 2", Assert.Single(file.Warnings));
    }

    [Fact]
    public void A_repeated_edge_counts_twice_and_says_so()
    {
        var file = Worlds.Parse(Clean + Edge);

        Assert.Equal(2, file.RequireDataset().PoseEdges.Length);
        Assert.Contains("repeat", Assert.Single(file.Warnings));
    }

    [Fact]
    public void The_authors_truth_file_is_read()
    {
        var truth = Worlds.Parse("TRUEVERTEX2 1 1 2 0.5\nTRUELANDMARK 4 3 4\nEDGE 1 2\nTOTALZ 9").Truth!;

        Assert.Equal((new Pose2(1, 2, 0.5), new Point2(3, 4)), (truth.Poses.Single(), truth.Landmarks.Single()));
    }

    private static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }
}
