using SlamBench.Cli.Commands;
using SlamBench.Problems;

namespace SlamBench.Cli;

/// <summary>The options and messages of the commands that read graph files.</summary>
internal sealed class GraphInput(SlamCommand command)
{
    public const string ColumnsOption = "--columns", TruthColumnsOption = "--truth-columns";

    private const double LeastDeviation = 1e-12;

    private readonly Option<string> noiseFormat = command.Text(
        "--noise-format",
        "LAYOUT",
        "What the noise numbers of EDGE2, EDGE3, ODOMETRY and LANDMARK are: "
        + "toro, toro-covariance, covariance, information or sqrt-information [default: decided from the whole file]");

    private readonly Option<string> rotationError = command.Text(
        "--rotation-error",
        "half|whole",
        "Whether 3D information, read and written, is on half the angle as in g2o, or all of it as in GTSAM [default: half]");

    private readonly Option<string> defaultNoise = command.Text(
        "--default-noise", "METRES,RADIANS", "The standard deviations of pose edges that have no noise numbers");

    private readonly Option<bool> repair = command.Flag(
        "--repair-information",
        "Set the negative eigenvalues of indefinite information matrices to zero instead of refusing the file");

    private readonly Option<bool> ignoreUnknown = command.Flag(
        "--ignore-unknown", "Skip measurements of an unknown kind instead of refusing the file");

    /// <summary>Declares the option that names the columns of one of the command's files.</summary>
    public static Option<string> DeclareColumns(SlamCommand command, string option, string file) => command.Text(
        option,
        "NAMES",
        $"The columns of {file}, such as t,x,y,z,qw,qx,qy,qz; _ skips one [default: by its header or their number]");

    public static GivenColumns Columns(ParseResult parsed, Option<string> option) =>
        new(option.Name, parsed.GetValue(option));

    /// <summary>A file's poses and landmarks, whatever else it holds.</summary>
    public static Trajectory ReadTrajectory(string path, bool asTruth, GivenColumns columns) =>
        Read(path, new ReadOptions { VerticesOnly = true, Columns = columns }).ToTrajectory(asTruth);

    public ReadOptions Options(ParseResult parsed) => new()
    {
        NoiseFormat = (NoiseFormat?)parsed.Choice(noiseFormat, NoiseLayout.Names) ?? NoiseFormat.Auto,
        RotationError = (RotationError?)parsed.Choice(rotationError, SpatialNoise.RotationErrorNames),
        DefaultNoise = parsed.Numbers(defaultNoise) switch
        {
            null => null,
            [>= LeastDeviation and <= 1 / LeastDeviation, >= LeastDeviation and <= 1 / LeastDeviation] given =>
                new(given[0], given[1]),
            _ => throw new InputException($"{defaultNoise.Name} takes two positive numbers, such as 0.1,0.01"),
        },
        RepairInformation = parsed.GetValue(repair),
        IgnoreUnknown = parsed.GetValue(ignoreUnknown),
    };

    public GraphFile Read(ParseResult parsed, string path, GivenColumns? columns = null)
    {
        var options = Options(parsed) with { Columns = columns ?? new() };
        var file = Read(path, options);
        if (file.Noise is { } noise)
        {
            var hint = options.NoiseFormat == NoiseFormat.Auto ? "; --noise-format overrides this" : "";
            Terminal.Note($"{file.Name}: {noise.Describe()}{hint}");
        }

        return file;
    }

    private static GraphFile ReadNamed(string name, ReadOptions options)
    {
        var path = PublicNames.Fetch(name);

        // The catalogue's files are known, and those with indefinite information are always used repaired.
        var repairs = options.RepairInformation || Catalogue.Names(name);
        return GraphFile.Read(path, options with { RepairInformation = repairs });
    }

    private static GraphFile Read(string path, ReadOptions options)
    {
        var file = path == "-"
            ? GraphFile.FromStream(Console.OpenStandardInput(), "standard input", options)
            : ReadNamed(path, options);
        foreach (var warning in file.Warnings)
        {
            Terminal.Warn($"{file.Name}: {warning}");
        }

        return file;
    }
}
