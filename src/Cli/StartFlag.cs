using SlamBench.Cli.Commands;
using SlamBench.Problems;

namespace SlamBench.Cli;

/// <summary>The option that chooses the vertices which a program is given with a recorded graph.</summary>
internal sealed class StartFlag(SlamCommand command)
{
    private readonly Option<string> start = command.Text(
        "--start",
        "file|odometry",
        "What programs start from: the file's vertices, or dead reckoning [default: file; with --noise, odometry]");

    public StartingGuess Read(ParseResult parsed, bool drawsNoise)
    {
        var given = (StartingGuess?)parsed.Choice(start, "file", "odometry");
        if (drawsNoise && given == StartingGuess.File)
        {
            throw new InputException(
                $"{start.Name} file needs data as it was recorded; where noise is drawn, programs start from odometry");
        }

        return given ?? StartingGuess.File;
    }
}
