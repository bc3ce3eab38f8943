using SlamBench.Problems;

namespace SlamBench.Cli.Commands;

internal sealed class DatasetsCommand : SlamCommand
{
    private readonly Argument<string[]> words;

    public DatasetsCommand()
        : base(
            "datasets",
            "List the public datasets and maps, or download some ahead of use.",
            "datasets",
            "datasets fetch planar paper")
    {
        words = Operand<string[]>(
            "fetch NAME", "Download these, or the groups planar, 3d, ranges and paper, into the cache");
        words.Arity = ArgumentArity.ZeroOrMore;
    }

    /// <summary>The cache writes only files that it has checked, and keeps whatever stood in their place.</summary>
    protected override FileUses FilesOf(ParseResult parsed) => new([], []);

    protected override int Run(ParseResult parsed)
    {
        var cache = PublicNames.Cache;
        switch (parsed.GetValue(words) ?? [])
        {
            case []:
                List(cache);
                return ExitCode.Done;
            case ["fetch", _, ..] and [_, .. var names]:
                Fetch(cache, names);
                return ExitCode.Done;
            default:
                throw new InputException("datasets takes nothing, or 'fetch' and at least one name");
        }
    }

    private static void Fetch(DatasetCache cache, string[] names)
    {
        // Every name is looked up before anything is downloaded.
        var named = names.SelectMany(Catalogue.Find);
        var withTruths = named.SelectMany(file => new[] { file, file.Truth }).OfType<PublicFile>();
        foreach (var file in withTruths.Distinct().ToList())
        {
            Console.WriteLine(cache.Fetch(file));
        }
    }

    private static void List(DatasetCache cache)
    {
        Console.WriteLine(
            $"{"name",-17}{"kind",-8}{"bytes",9}{"best chi2",12}  {"cached",-8}{"proved",-8}source on GitHub");
        foreach (var file in Catalogue.All)
        {
            var description = Invariant($"{file.Name,-17}{file.Kind,-8}{file.Bytes,9}{file.BestChi2,12}");
            var proved = file.BestChi2 is null ? "" : file.IsProved ? "yes" : "no";
            var cached = cache.Has(file) ? "yes" : "no";
            Console.WriteLine($"{description}  {cached,-8}{proved,-8}{file.Repository}: {file.Path}");
        }

        Terminal.Note($"Name one as public:NAME. The cache is {cache.Folder}");
    }
}
