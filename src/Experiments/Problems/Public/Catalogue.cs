using SlamBench.Files;

namespace SlamBench.Problems;

/// <summary>A published file, pinned by commit and content.</summary>
/// <param name="Name">What follows <c>public:</c>.</param>
/// <param name="Repository">OWNER/NAME on GitHub.</param>
/// <param name="Commit">Its full hash.</param>
/// <param name="Path">Within the repository.</param>
/// <param name="Bytes">Its size.</param>
/// <param name="Sha256">Its digest.</param>
/// <param name="BestChi2">The lowest known to us; null for a map or a truth.</param>
/// <param name="Kind"><c>planar</c>, <c>3d</c>, <c>ranges</c>, <c>map</c> or <c>truth</c>.</param>
internal sealed record PublicFile(
    string Name,
    string Repository,
    string Commit,
    string Path,
    long Bytes,
    string Sha256,
    double? BestChi2,
    string Kind)
{
    /// <summary>Whether the certificate proves that chi2 to be the least.</summary>
    public bool IsProved { get; init; }

    public string FileName => Name + System.IO.Path.GetExtension(Path);

    public PublicFile? Truth => Catalogue.All.FirstOrDefault(other => other.Name == Name + ".truth");
}

/// <summary>The authors' maps and the field's standard datasets, by name.</summary>
internal static class Catalogue
{
    public const string Prefix = "public:";

    private static readonly Lazy<List<PublicFile>> Files = new(Read);

    public static IReadOnlyList<PublicFile> All => Files.Value;

    /// <summary>Whether a source is one of ours and not a file.</summary>
    public static bool Names(string source) =>
        source.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase) && !Path.Exists(source);

    /// <summary>
    /// One file, or all of a group: <c>planar</c>, <c>3d</c>, <c>ranges</c> or <c>paper</c>. The prefix may be left
    /// out.
    /// </summary>
    public static List<PublicFile> Find(string source)
    {
        var name = source.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase) ? source[Prefix.Length..] : source;
        List<PublicFile> found = [.. All.Where(file => Is(file.Name) || Is(file.Kind == "map" ? "paper" : file.Kind))];
        if (found.Count == 0)
        {
            var names = string.Join(", ", All.Select(file => file.Name));
            throw new InputException($"there is no public dataset {InputException.Quote(name)}; "
                + $"the names are planar, 3d, ranges, paper, {names}");
        }

        return found;

        bool Is(string known) => known.Equals(name, StringComparison.OrdinalIgnoreCase);
    }

    public static PublicFile One(string source) => Find(source) is [var only]
        ? only
        : throw new InputException(
            $"{source} is a group of files, and this takes one; 'slambench datasets' lists them");

    private static List<PublicFile> Read()
    {
        const string Name = "catalogue.csv";
        using var text = new StreamReader(typeof(Catalogue).Assembly.GetManifestResourceStream(Name)!);
        return CsvRows.Read(Name, text.ReadToEnd(), ["name", "sha256"], row => new PublicFile(
            row.Text("name"),
            row.Text("repository"),
            row.Text("commit"),
            row.Text("path"),
            (long)row.Number("bytes"),
            row.Text("sha256"),
            row.OptionalNumber("best_chi2"),
            row.Text("kind"))
        {
            IsProved = row.Flag("proved"),
        });
    }
}
