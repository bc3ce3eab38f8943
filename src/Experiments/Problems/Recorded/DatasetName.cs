using SlamBench.Files;

namespace SlamBench.Problems;

/// <summary>One graph file as the user named it, with the truth that lies beside it.</summary>
/// <param name="Label">Its name in results.</param>
/// <param name="Source">What names it again: a path or <c>public:NAME</c>.</param>
/// <param name="Path">Where it is on this machine.</param>
/// <param name="TruthPath">Null if there is no such file.</param>
internal sealed record DatasetName(string Label, string Source, string Path, string? TruthPath)
{
    private static readonly string[] GraphExtensions = [".g2o", ".graph", ".pyfg", ".toro", ".txt", ".dat"];

    /// <summary>
    /// Takes a file, a folder of them or <c>public:NAME</c>, after an optional <c>LABEL=</c>. A group's label goes in
    /// front of its members'.
    /// </summary>
    public static List<DatasetName> Expand(string name, DatasetCache cache, Action<string> warn)
    {
        var (label, source) = Names.SplitLabel(name);
        var isGroup = Directory.Exists(source) || (Catalogue.Names(source) && Catalogue.Find(source).Count > 1);
        return [.. Members().Select(member => member with { Label = Names.Require("label", LabelOf(member)) })];

        IEnumerable<DatasetName> Members()
        {
            if (Catalogue.Names(source))
            {
                return Catalogue.Find(source).Select(file => OfPublic(file, cache));
            }

            return isGroup ? GraphsIn(source, warn).Select(OfFile) : [OfFile(source)];
        }

        string LabelOf(DatasetName member) =>
            isGroup && label is not null ? $"{label}/{member.Label}" : label ?? member.Label;
    }

    private static DatasetName OfPublic(PublicFile file, DatasetCache cache)
    {
        if (file.BestChi2 is null)
        {
            throw new InputException($"public:{file.Name} is a {file.Kind}, not a dataset to solve; "
                + "the authors' maps go to 'reproduce --maps paper'");
        }

        var path = cache.Fetch(file);
        var truthPath = file.Truth is { } truth ? cache.Fetch(truth) : null;
        return new(file.Name, Catalogue.Prefix + file.Name, path, truthPath);
    }

    private static DatasetName OfFile(string path)
    {
        // Fails now, with the usual words, if it cannot be read.
        if (Digest.OfFile(path) is null)
        {
            var cause = File.Exists(path)
                ? "is not a plain file that can be read; a dataset is read more than once"
                : "no such file or folder";
            throw InputException.In(path, cause);
        }

        var stem = System.IO.Path.GetFileNameWithoutExtension(Unpacked(path));
        var folder = System.IO.Path.GetDirectoryName(path) is { Length: > 0 } parent ? parent : ".";
        string[] truths = [.. Directory.GetFiles(folder).Where(IsItsTruth).Order()];
        if (truths.Length > 1)
        {
            throw InputException.In(path, $"has more than one truth beside it: {NamesOf(truths)}");
        }

        return new(stem, path, path, truths.FirstOrDefault());

        bool IsItsTruth(string file) => NameOf(file).StartsWith(stem + ".truth.", StringComparison.Ordinal);
    }

    private static List<string> GraphsIn(string folder, Action<string> warn)
    {
        var byIsGraph = Directory.GetFileSystemEntries(folder)
            .Where(path => !IsHiddenOrTruth(NameOf(path)))
            .Order(StringComparer.Ordinal)
            .ToLookup(IsGraph);
        if (byIsGraph[false].Any())
        {
            warn($"{folder}: not taken for graphs: {NamesOf(byIsGraph[false])}");
        }

        return byIsGraph[true].Any()
            ? [.. byIsGraph[true]]
            : throw InputException.In(folder, $"holds no file that ends in {string.Join(", ", GraphExtensions)}");
    }

    private static bool IsHiddenOrTruth(string name) =>
        name[0] == '.' || name.Contains(".truth.", StringComparison.Ordinal);

    private static bool IsGraph(string path)
    {
        var extension = System.IO.Path.GetExtension(Unpacked(path)).ToLowerInvariant();
        var stem = System.IO.Path.GetFileNameWithoutExtension(path).ToUpperInvariant();
        return File.Exists(path)
            && GraphExtensions.Contains(extension)
            && stem is not ("README" or "LICENSE" or "LICENCE" or "NOTES");
    }

    private static string NameOf(string path) => System.IO.Path.GetFileName(path);

    private static string NamesOf(IEnumerable<string> paths) => string.Join(", ", paths.Select(NameOf));

    private static string Unpacked(string path) =>
        path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path;
}
