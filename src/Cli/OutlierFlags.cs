using SlamBench.Cli.Commands;
using SlamBench.Grid;

namespace SlamBench.Cli;

/// <summary>The options that make some measurements false.</summary>
internal sealed class OutlierFlags(SlamCommand command, string valueName)
{
    private readonly Option<string> shares = command.Text(
        "--outliers",
        valueName,
        "The share of sightings that get a wrong id, and of loop closures that are false, from 0 to 0.9 [default: 0]");

    private readonly Option<string> kind = command.Text(
        "--outlier-kind",
        "KIND",
        $"One of {string.Join(", ", OutlierKinds.Names)} [default: independent]");

    public double[]? Shares(ParseResult parsed) => parsed.Numbers(shares);

    public double? Share(ParseResult parsed) => parsed.Number(shares);

    public OutlierKind Kind(ParseResult parsed)
    {
        var given = (OutlierKind?)parsed.Choice(kind, OutlierKinds.Names);
        if (given is not null && parsed.GetValue(shares) is null)
        {
            throw new InputException($"{kind.Name} needs {shares.Name}");
        }

        return given ?? default;
    }
}
