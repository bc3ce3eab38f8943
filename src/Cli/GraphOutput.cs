using SlamBench.Cli.Commands;

namespace SlamBench.Cli;

/// <summary>The option and the rules of the commands that write graph files.</summary>
internal sealed class GraphOutput(SlamCommand command)
{
    private static readonly string[] FormatNames = ["g2o", "graph", "tum", "pyfg"];

    private readonly Option<string> format =
        command.Text("--format", "g2o|graph|tum|pyfg", "The format to write [default: by the file's extension]");

    /// <summary>The format that a file's extension names; null if it names none.</summary>
    public static GraphFormat? FormatByName(string path)
    {
        var name = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path;
        var extension = Path.GetExtension(name).TrimStart('.').ToLowerInvariant();
        var index = Array.IndexOf(FormatNames, extension);
        return index >= 0 ? (GraphFormat)index : null;
    }

    /// <summary>Writes to standard output if the path is a dash.</summary>
    public static void Add(OutputFiles files, string path, Action<TextWriter> write)
    {
        if (path != "-")
        {
            files.AddText(path, write);
            return;
        }

        using var output = new StreamWriter(Console.OpenStandardOutput(), bufferSize: 1 << 16);
        write(output);
    }

    /// <summary>
    /// By --format or by extension. A name with no extension, such as standard output, gets <paramref name="usual"/>.
    /// </summary>
    public GraphFormat FormatOf(ParseResult parsed, string path, GraphFormat usual)
    {
        var named = (GraphFormat?)parsed.Choice(format, FormatNames) ?? FormatByName(path);
        if (named is null && Path.HasExtension(path))
        {
            throw InputException.In(
                path, "the extension names no format; use .g2o, .graph, .pyfg or .tum, or pass --format");
        }

        return named ?? usual;
    }
}
