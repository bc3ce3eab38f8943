using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace SlamBench.Contestants;

/// <summary>Finds the fields of a solver's report among whatever else it printed.</summary>
internal static partial class ReportFields
{
    public const string Seconds = "seconds";
    public const string Iterations = "iterations";
    public const string Factorizations = "factorizations";
    public const string Converged = "converged";
    public const string Rejected = "rejected";

    /// <summary>How far into text that is not JSON we look for the name of a field.</summary>
    private const int LongestBrokenReport = 4096;

    private static readonly JsonReaderOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    /// <summary>The last value of each field, from JSON objects that may span any number of lines.</summary>
    /// <exception cref="InputException">The last thing that looks like a report is not JSON.</exception>
    public static Dictionary<string, JsonElement> In(string output)
    {
        var text = Encoding.UTF8.GetBytes(output.TrimStart('\uFEFF'));
        var found = new Dictionary<string, JsonElement>();
        string? broken = null;
        for (var at = 0; at < text.Length; at++)
        {
            if (text[at] != '{')
            {
                continue;
            }

            var startsLine = text.AsSpan(..at).TrimEnd(" \t"u8) is [] or [.., (byte)'\n' or (byte)'\r'];
            if (TryParse(text.AsSpan(at), out var fields, out var length))
            {
                if (IsReport(fields.Keys, startsLine))
                {
                    foreach (var (name, value) in fields)
                    {
                        found[name] = value;
                    }

                    broken = null;
                    at += length - 1;
                }
            }
            else if (UpToClosingBrace(text.AsSpan(at)) is var attempt && IsReport(NamesIn(attempt), startsLine))
            {
                broken = attempt;
            }
        }

        return broken is null
            ? found
            : throw new InputException($"its report {InputException.Quote(broken)} is not valid JSON");
    }

    /// <summary>
    /// Within a line of log, a lone "iterations" or "seconds" is more likely a setting than a result.
    /// </summary>
    private static bool IsReport(ICollection<string> names, bool startsLine) =>
        names.Contains(Converged) || names.Count >= (startsLine ? 1 : 2);

    private static bool TryParse(ReadOnlySpan<byte> text, out Dictionary<string, JsonElement> fields, out int length)
    {
        fields = [];
        length = 0;
        try
        {
            var reader = new Utf8JsonReader(text, Lenient);
            foreach (var field in JsonElement.ParseValue(ref reader).EnumerateObject())
            {
                if (Canonical(field.Name) is Seconds or Iterations or Factorizations or Converged or Rejected)
                {
                    fields[Canonical(field.Name)] = field.Value;
                }
            }

            length = (int)reader.BytesConsumed;
            return true;
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            return false;
        }
    }

    private static string UpToClosingBrace(ReadOnlySpan<byte> text)
    {
        text = text[..Math.Min(text.Length, LongestBrokenReport)];
        var end = text.IndexOf((byte)'}');
        return Encoding.UTF8.GetString(end < 0 ? text : text[..(end + 1)]);
    }

    private static HashSet<string> NamesIn(string text) =>
        [.. FieldName().Matches(text).Select(match => Canonical(match.Groups[1].Value))];

    private static string Canonical(string name) =>
        name.ToLowerInvariant().Replace("factorisations", Factorizations, StringComparison.Ordinal);

    [GeneratedRegex(
        """[{,]\s*["']?(seconds|iterations|factori[sz]ations|converged|rejected)["']?\s*:""",
        RegexOptions.IgnoreCase)]
    private static partial Regex FieldName();
}
