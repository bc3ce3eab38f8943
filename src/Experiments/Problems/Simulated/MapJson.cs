using System.Collections.Immutable;
using SlamBench.Files;

namespace SlamBench.Problems;

/// <summary>A map as JSON: <c>{"waypoints": [[x, y], ...], "landmarks": [[x, y], ...]}</c>.</summary>
internal static class MapJson
{
    public static Map Read(string path)
    {
        var document = JsonFile.Read<Document>(path);
        if (document.FormatVersion != 1)
        {
            throw InputException.In(
                path,
                Invariant($"map format version {document.FormatVersion} is not one that this SlamBench reads (1)"));
        }

        return new(Points(document.Waypoints, "waypoint"), Points(document.Landmarks, "landmark"));

        ImmutableArray<Point2> Points(double[]?[] pairs, string kind) =>
        [
            .. pairs.Select((pair, i) => pair is [var x, var y]
                ? new Point2(x, y)
                : throw InputException.In(path, Invariant($"{kind} {i + 1} is not a pair [x, y]"))),
        ];
    }

    public static string Write(Map map)
    {
        return "{\n"
            + "  \"format_version\": 1,\n"
            + $"  \"waypoints\": [{Pairs(map.Waypoints)}\n  ],\n"
            + $"  \"landmarks\": [{Pairs(map.Landmarks)}\n  ]\n"
            + "}\n";

        static string Pairs(ImmutableArray<Point2> points) =>
            string.Join(",", points.Select(point => Invariant($"\n    [{point.X:R}, {point.Y:R}]")));
    }

    private sealed record Document(double[]?[] Waypoints, double[]?[] Landmarks, int FormatVersion = 1);
}
