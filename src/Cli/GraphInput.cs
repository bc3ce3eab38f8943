using SlamBench.Cli.Commands;

namespace SlamBench.Cli;

/// <summary>The options and messages of the commands that read graph files.</summary>
internal sealed class GraphInput(SlamCommand command)
{
    private readonly Option<string> noiseFormat = command.Text("--noise-format", "toro|covariance|information", "What EDGE2's six noise numbers are [default: decided from the whole file]");
    private readonly Option<bool> ignoreUnknown = command.Flag("--ignore-unknown", "Skip measurements of an unknown kind instead of refusing the file");

    /// <summary>A file's trajectory and map. Ground-truth lines come first for a truth, and last for an estimate.</summary>
    public static Estimate ReadVertices(string path, bool asTruth)
    {
        var file = Read(path, new ReadOptions { VerticesOnly = true });
        return (asTruth ? file.Truth ?? file.Vertices : file.Vertices ?? file.Truth) ?? throw InputException.In(file.Name, "the file has no vertex lines");
    }

    public GraphFile Read(ParseResult parsed, string path)
    {
        var asked = parsed.Choice(noiseFormat, "auto", "toro", "covariance", "information") is { } index ? (NoiseFormat)index : NoiseFormat.Auto;
        var file = Read(path, new ReadOptions { NoiseFormat = asked, IgnoreUnknown = parsed.GetValue(ignoreUnknown) });
        if (file.NoiseFormat is { } used)
        {
            Terminal.Note($"{file.Name}: EDGE2 noise read as {AmbiguousEdges.Describe(used)}");
        }

        return file;
    }

    private static GraphFile Read(string path, ReadOptions options)
    {
        var file = path == "-" ? GraphFile.FromStream(Console.OpenStandardInput(), "standard input", options) : GraphFile.Read(path, options);
        foreach (var warning in file.Warnings)
        {
            Terminal.Warn($"{file.Name}: {warning}");
        }

        return file;
    }
}
