using System.Collections.Immutable;

namespace SlamBench.Formats;

/// <summary>
/// The lines of PyFactorGraph's format. They share tags with g2o's, but have a time and names such as A12, their noise
/// is covariance, and their vertices are the truth.
/// </summary>
internal sealed class PyFgRecords(PlanarRecords planar, SpatialRecords spatial)
{
    private readonly List<(int Line, VertexId First, VertexId Second, double Range, SymmetricMatrix Weight)> ranges =
        [];

    /// <summary>Of each pose, and of the first measurement between each two vertices.</summary>
    public Dictionary<(VertexId, VertexId?), double> Times { get; } = [];

    public bool Any { get; private set; }

    /// <summary>Without priors, nothing tells a solver in which frame the truth is given.</summary>
    public bool HasPriors { get; private set; }

    /// <summary>Returns false if the line is not PyFG's.</summary>
    public bool Parse(string tag, Fields fields, int line, bool verticesOnly)
    {
        if (LayoutOf(tag, fields) is not var (values, noiseSize))
        {
            return false;
        }

        Any = true;
        HasPriors |= tag.EndsWith(":PRIOR", StringComparison.Ordinal);
        if (verticesOnly && noiseSize > 0)
        {
            return true;
        }

        var isEdge = tag.StartsWith("EDGE", StringComparison.Ordinal);
        var hasTime = tag is not ("VERTEX_XY" or "VERTEX_XYZ");
        var noiseCount = noiseSize * (noiseSize + 1) / 2;
        var names = $"{(hasTime ? "time " : "")}{(isEdge ? "from to" : "name")} {values}";
        var layout = noiseCount == 0 ? names : FormattableString.Invariant($"{names} and {noiseCount} of covariance");
        fields.Expect(tag, names.AsSpan().Count(' ') + 1 + noiseCount, layout);
        var time = hasTime ? fields.Number() : 0;
        var first = NameIn(ref fields);
        var second = isEdge ? NameIn(ref fields) : (VertexId?)null;
        if (hasTime && (isEdge || noiseSize == 0))
        {
            Times.TryAdd((first, second), time);
        }

        if (tag == "EDGE_RANGE")
        {
            ranges.Add((line, first, second!.Value, fields.Number(), InformationIn(ref fields, 1)));
        }
        else if (values.Contains('z', StringComparison.Ordinal))
        {
            spatial.Note(tag, line);
            AddInSpace(tag, fields, line, first, second ?? default);
        }
        else
        {
            planar.Note(tag, line);
            AddInPlane(tag, fields, line, first, second ?? default);
        }

        return true;
    }

    /// <summary>A range does not say what it joins, or in which space. The other lines do.</summary>
    public void AddRangesTo<TPose, TPoint, TEdge, TSighting>(SpaceRecords<TPose, TPoint, TEdge, TSighting> records)
        where TPose : struct, IEquatable<TPose>
        where TPoint : struct, IEquatable<TPoint>
        where TEdge : struct, IPoseEdge<TEdge, TPose>
        where TSighting : struct, ISighting<TSighting, TPose, TPoint>
    {
        if (ranges.Count == 0)
        {
            return;
        }

        HashSet<VertexId> poses =
        [
            .. records.Truth.Poses.Ids,
            .. records.Edges.SelectMany(edge => new[] { edge.Observer, edge.Target }),
            .. records.Sightings.Select(sighting => sighting.Observer),
        ];
        HashSet<VertexId> landmarks =
            [.. records.Truth.Landmarks.Ids, .. records.Sightings.Select(seen => seen.Target)];
        var kinds = records.Space.Ranges;
        foreach (var (line, first, second, range, weight) in ranges)
        {
            (MeasurementKind Kind, VertexId[] Ids) typed = (IsPose(first), IsPose(second)) switch
            {
                (true, true) => (kinds.BetweenPoses, [first, second]),
                (true, false) => (kinds.ToLandmark, [first, second]),
                (false, true) => (kinds.ToLandmark, [second, first]),
                _ => (kinds.BetweenLandmarks, [first, second]),
            };
            records.Others.Add(new(line, new("EDGE_RANGE", typed.Kind), typed.Ids, [range], weight));
        }

        bool IsPose(VertexId id) => poses.Contains(id) || !(landmarks.Contains(id) || id.Name![0] == 'L');
    }

    private static (string Values, int NoiseSize)? LayoutOf(string tag, Fields fields)
    {
        // A name where g2o has a number is all that tells the two formats apart.
        if (!(StartsWithLetter(fields.Next()) || StartsWithLetter(fields.Next())))
        {
            return null;
        }

        return tag switch
        {
            "VERTEX_SE2" => ("x y theta", 0),
            "VERTEX_XY" => ("x y", 0),
            "VERTEX_SE3:QUAT" => ("x y z qx qy qz qw", 0),
            "VERTEX_XYZ" => ("x y z", 0),
            "EDGE_SE2" or "VERTEX_SE2:PRIOR" => ("x y theta", 3),
            "EDGE_SE2_XY" or "VERTEX_XY:PRIOR" => ("x y", 2),
            "EDGE_SE3:QUAT" or "VERTEX_SE3:QUAT:PRIOR" => ("x y z qx qy qz qw", 6),
            "EDGE_SE3_XYZ" or "VERTEX_XYZ:PRIOR" => ("x y z", 3),
            "EDGE_RANGE" => ("range", 1),
            _ => null,
        };

        static bool StartsWithLetter(ReadOnlySpan<char> field) =>
            field is [_, >= '0' and <= '9', ..] && char.IsAsciiLetter(field[0]);
    }

    private static VertexId NameIn(ref Fields fields)
    {
        var field = fields.Next();
        return VertexId.TryParseName(field, out var id) ? id : throw new InputException(
            $"{InputException.Quote(field)} is not a PyFG name (a letter and a number, such as A12)");
    }

    private static SymmetricMatrix InformationIn(ref Fields fields, int size) =>
        fields.Matrix(size).Inverse() ?? throw new InputException("the covariance is not positive definite");

    private static OtherLine Prior(
        string tag, int line, MeasurementKind kind, VertexId id, ImmutableArray<double> values, SymmetricMatrix weight) =>
        new(line, new(tag, kind), [id], values, weight) { IsSettled = true };

    private void AddInPlane(string tag, Fields fields, int line, VertexId first, VertexId second)
    {
        switch (tag)
        {
            case "VERTEX_SE2":
                planar.Truth.Poses.Add(first, fields.Pose(), line);
                break;
            case "VERTEX_XY":
                planar.Truth.Landmarks.Add(first, fields.Point(), line);
                break;
            case "EDGE_SE2":
                planar.Edges.Add(
                    new(line, first, second, new(0, 0, fields.Pose(), InformationIn(ref fields, 3).As3x3)));
                break;
            case "EDGE_SE2_XY":
                var seen = new RelativePosition(fields.Point(), InformationIn(ref fields, 2).As2x2);
                planar.Sightings.Add(new(line, first, second, new(0, 0, seen)));
                break;
            case "VERTEX_SE2:PRIOR":
                var (x, y, theta) = fields.Pose();
                planar.Others.Add(
                    Prior(tag, line, PlanarPosePrior.Kind, first, [x, y, theta], InformationIn(ref fields, 3)));
                break;
            default:
                ImmutableArray<double> point = [fields.Number(), fields.Number()];
                planar.Others.Add(
                    Prior(tag, line, PlanarLandmarkPrior.Kind, first, point, InformationIn(ref fields, 2)));
                break;
        }
    }

    private void AddInSpace(string tag, Fields fields, int line, VertexId first, VertexId second)
    {
        switch (tag)
        {
            case "VERTEX_SE3:QUAT":
                spatial.Truth.Poses.Add(first, fields.Pose3(), line);
                break;
            case "VERTEX_XYZ":
                spatial.Truth.Landmarks.Add(first, fields.Point3(), line);
                break;
            case "EDGE_SE3:QUAT":
                var edge = new PoseEdge3(0, 0, fields.Pose3(), PoseInformationIn(ref fields).As6x6);
                spatial.Edges.Add(new(line, first, second, edge) { IsSettled = true });
                break;
            case "EDGE_SE3_XYZ":
                var seen = new Sighting3(0, 0, fields.Point3(), InformationIn(ref fields, 3).As3x3);
                spatial.Sightings.Add(new(line, first, second, seen));
                break;
            case "VERTEX_SE3:QUAT:PRIOR":
                ImmutableArray<double> pose = [.. fields.Pose3().Numbers, .. Pose3.Identity.Numbers];
                spatial.Others.Add(Prior(tag, line, SpatialPosePrior.Kind, first, pose, PoseInformationIn(ref fields)));
                break;
            default:
                var (x, y, z) = fields.Point3();
                var kind = SpatialPositionPrior.OfLandmark;
                spatial.Others.Add(Prior(tag, line, kind, first, [x, y, z], InformationIn(ref fields, 3)));
                break;
        }

        static SymmetricMatrix PoseInformationIn(ref Fields fields) =>
            SpatialNoise.FromWholeAngle(InformationIn(ref fields, 6));
    }
}
