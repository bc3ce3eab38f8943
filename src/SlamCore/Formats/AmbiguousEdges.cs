using static System.FormattableString;

namespace SlamBench.Formats;

/// <summary>The <c>EDGE2</c> lines of a file, kept back until all of them can show which noise layout they use.</summary>
internal sealed class AmbiguousEdges(string file)
{
    /// <summary>The comment by which our own files state the layout where the numbers would not.</summary>
    public const string CovarianceDeclaration = "# EDGE2 noise: covariance";

    private readonly List<Edge> edges = [];

    public NoiseFormat Declared { get; set; }

    public void Add(int line, VertexId from, VertexId to, Pose2 motion, Symmetric3x3 numbers) => edges.Add(new(line, from, to, motion, numbers));

    /// <summary>Returns the layout that was used; null if there were no such lines.</summary>
    public NoiseFormat? AddTo(DatasetBuilder builder, NoiseFormat asked)
    {
        if (edges.Count == 0)
        {
            return null;
        }

        var format = asked != NoiseFormat.Auto ? asked : Declared != NoiseFormat.Auto ? Declared : Decide();
        foreach (var edge in edges)
        {
            try
            {
                var matrix = Arrange(edge.Numbers, format);
                if (!matrix.IsPositiveDefinite)
                {
                    throw new InputException($"the noise matrix is not positive definite when read as {Describe(format)}");
                }

                builder.AddPoseEdge(edge.From, edge.To, edge.Motion, format == NoiseFormat.Covariance ? matrix.Inverse() : matrix);
            }
            catch (InputException e)
            {
                throw InputException.At(file, edge.Line, e.Message);
            }
        }

        return format;
    }

    public static string Describe(NoiseFormat format) => format switch
    {
        NoiseFormat.Toro => "TORO information (xx xy yy tt xt yt)",
        NoiseFormat.Covariance => "covariance (xx xy xt yy yt tt)",
        _ => "information (xx xy xt yy yt tt)",
    };

    public static bool FitsToro(in Symmetric3x3 numbers) => Arrange(numbers, NoiseFormat.Toro).IsPositiveDefinite;

    /// <summary>The layout under which more lines are valid. If that is not all of them, the first misfit is reported later.</summary>
    private NoiseFormat Decide()
    {
        int asToro = 0, asCovariance = 0;
        foreach (var edge in edges)
        {
            asToro += FitsToro(edge.Numbers) ? 1 : 0;
            asCovariance += edge.Numbers.IsPositiveDefinite ? 1 : 0;
        }

        if (asToro == edges.Count && asCovariance == edges.Count)
        {
            throw InputException.At(file, edges[0].Line, Invariant(
                $"all {edges.Count} EDGE2 lines are valid both as {Describe(NoiseFormat.Toro)} and as {Describe(NoiseFormat.Covariance)}; say which with --noise-format toro, covariance or information"));
        }

        return asToro > asCovariance ? NoiseFormat.Toro : NoiseFormat.Covariance;
    }

    private static Symmetric3x3 Arrange(in Symmetric3x3 n, NoiseFormat format) =>
        format == NoiseFormat.Toro ? new(XX: n.XX, XY: n.XY, YY: n.XT, TT: n.YY, XT: n.YT, YT: n.TT) : n;

    private readonly record struct Edge(int Line, VertexId From, VertexId To, Pose2 Motion, Symmetric3x3 Numbers);
}
