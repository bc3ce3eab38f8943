using System.Globalization;

namespace SlamBench.Cli;

/// <summary>
/// A flat result, printed as aligned lines or as one JSON object. Loading a JSON library for this would lengthen every
/// cold start.
/// </summary>
internal sealed class Facts
{
    private const int NameWidth = 20;

    private readonly List<(string Name, string Json, string Text)> facts = [];

    /// <summary>The value must be one of our own words, which need no escaping.</summary>
    public Facts Word(string name, string value) => Add(name, $"\"{value}\"", value);

    public Facts Flag(string name, bool value) => Add(name, value ? "true" : "false", value ? "yes" : "no");

    public Facts Number(string name, double? value)
    {
        if (value is not { } number || !double.IsFinite(number))
        {
            return Add(name, "null", "-");
        }

        var exact = number.ToString("R", CultureInfo.InvariantCulture);
        var rounded = number.ToString("G9", CultureInfo.InvariantCulture);
        return Add(name, exact, rounded);
    }

    public void Print(bool asJson) => Console.Out.WriteLine(asJson ? ToJson() : ToText());

    private string ToJson()
    {
        var members = facts.ConvertAll(fact => $"\"{fact.Name}\": {fact.Json}");
        return "{" + string.Join(", ", members) + "}";
    }

    private string ToText() => string.Join('\n', facts.ConvertAll(fact => fact.Name.PadRight(NameWidth) + fact.Text));

    private Facts Add(string name, string json, string text)
    {
        facts.Add((name, json, text));
        return this;
    }
}
