using System.Globalization;
using SlamBench.Files;

namespace SlamBench.Problems;

/// <summary>A map as the user named it.</summary>
/// <param name="Label">Its name in results, which also keys the noise of its runs.</param>
/// <param name="Source">The built-in name or the file that it came from.</param>
/// <param name="Kind">Whose map it is.</param>
/// <param name="PaperMap">The paper's map that it is or imitates, if any.</param>
/// <param name="Scenario">The map, driven.</param>
internal sealed record NamedMap(string Label, string Source, MapKind Kind, string? PaperMap, Scenario Scenario)
    : IProblem
{
    /// <summary>The authors' threshold: 2% of the route of their M2.</summary>
    public const double PaperThreshold = 20.02;

    private const int FewestPoses = 100, MostPoses = 500_000;
    private const double FarthestMetres = 1e9;

    public MapEntry Entry => new(
        Label,
        Source,
        Kind,
        PaperMap,
        Map.Fingerprint,
        Scenario.Size.Poses,
        Scenario.Size.Landmarks,
        Scenario.Size.Sightings,
        Map.RouteLength,
        PaperThreshold);

    public IEnumerable<string> Inputs => File.Exists(Source) ? [Source] : [];

    public Map Map => Scenario.Map;

    /// <summary>The names, with <c>paper</c> replaced by those of the authors' two maps.</summary>
    public static IEnumerable<string> Expand(IEnumerable<string> names) => names.SelectMany(ExpandOne);

    /// <summary>A planar map, or one on hills.</summary>
    public static IProblem LoadAny(string name, DatasetCache cache)
    {
        var (label, source) = Names.SplitLabel(name);
        return Hills.Names(source) ? new Hills(Load(source[Hills.Prefix.Length..], cache), label) : Load(name, cache);
    }

    public static NamedMap Load(string name) => Load(name, new());

    /// <summary>
    /// Takes <c>M1</c>, <c>M2</c>, <c>lattice:N</c>, <c>laps:N</c>, a public map or a file, any of them after an
    /// optional <c>LABEL=</c>.
    /// </summary>
    public static NamedMap Load(string name, DatasetCache cache)
    {
        var (label, source) = Names.SplitLabel(name);
        var map = Catalogue.Names(source)
            ? FromFile(cache.Fetch(Catalogue.One(source))) with { Source = source }
            : FromSource(source);
        return map with { Label = Names.Require("map label", label ?? map.Label) };
    }

    public Dataset Simulate(long seed, NoiseLevels levels, int run) => Scenario.Simulate(seed, Label, levels, run);

    public Instance Draw(long seed, NoiseLevels levels, int run) => new(Simulate(seed, levels, run), Scenario.Truth);

    public Instance Exact(NoiseLevels levels) => new(Scenario.WithoutNoise(levels), Scenario.Truth);

    private static IEnumerable<string> ExpandOne(string name)
    {
        if (Hills.Names(name))
        {
            return ExpandOne(name[Hills.Prefix.Length..]).Select(flat => Hills.Prefix + flat);
        }

        var meansPaper = name.Equals("paper", StringComparison.OrdinalIgnoreCase) && !File.Exists(name);
        return meansPaper ? ["public:paper-M1", "public:paper-M2"] : [name];
    }

    private static NamedMap FromSource(string source) => source.ToUpperInvariant().Split(':') switch
    {
        ["M1"] => new("M1", "M1", MapKind.LookAlike, "M1", new(BuiltInMaps.M1())),
        ["M2"] => new("M2", "M2", MapKind.LookAlike, "M2", new(BuiltInMaps.M2())),
        ["LATTICE", var size] => Generate("lattice", size, BuiltInMaps.Lattice),
        ["LAPS", var size] => Generate("laps", size, BuiltInMaps.Laps),
        _ when Path.Exists(source) => FromFile(source),
        _ => throw new InputException($"unknown map '{source}': there is no such file, "
            + "and the built-in maps are M1, M2, lattice:POSES and laps:POSES; "
            + "the authors' are public:paper-M1 and public:paper-M2, and hills:MAP is any of them in 3D"),
    };

    private static NamedMap Generate(string family, string size, Func<int, Map> generate)
    {
        var isNumber = int.TryParse(size, NumberStyles.None, CultureInfo.InvariantCulture, out var poses);
        if (!isNumber || poses is < FewestPoses or > MostPoses)
        {
            throw new InputException(Invariant(
                $"map {family} needs a number of poses from {FewestPoses} to {MostPoses}, as in {family}:5000"));
        }

        var name = Invariant($"{family}:{poses}");
        return new(name, name, MapKind.Generated, null, new(generate(poses)));
    }

    private static NamedMap FromFile(string path)
    {
        var map = MatFile.Recognises(path) ? MatFile.Read(path) : ReadJson(path);
        var scenario = InputException.Blaming(path, () => Drive(map));

        // The authors' maps are known by the sizes that the paper reports, so they compare with its table under any
        // label.
        var paperMap = scenario.Size switch
        {
            (1129, 286, 3814) => "M1",
            (2064, 777, 10429) => "M2",
            _ => null,
        };
        return paperMap is null
            ? new(Path.GetFileNameWithoutExtension(path), path, MapKind.File, null, scenario)
            : new(paperMap, path, MapKind.Authors, paperMap, scenario);
    }

    private static Map ReadJson(string path)
    {
        try
        {
            return MapJson.Read(path);
        }
        catch (InputException) when (TextInput.ReadAll(path).Split('\n', 50).Any(StartsLikeGraph))
        {
            throw InputException.In(
                path, "this is a graph file, not a map of waypoints and landmarks; solve and bench take graphs");
        }

        static bool StartsLikeGraph(string line)
        {
            string[] tags = ["VERTEX", "EDGE", "ODOMETRY", "LANDMARK", "BR "];
            return tags.Any(tag => line.TrimStart().StartsWith(tag, StringComparison.Ordinal));
        }
    }

    private static Scenario Drive(Map map)
    {
        if (map.Waypoints.IsEmpty)
        {
            throw new InputException("the map has no waypoints");
        }

        if (!map.Waypoints.Concat(map.Landmarks).All(point => point.Length <= FarthestMetres))
        {
            throw new InputException(
                Invariant($"a coordinate is not a finite number within {FarthestMetres:0e0} m of the origin"));
        }

        return new(map);
    }
}
