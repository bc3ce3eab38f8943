using System.Globalization;
using System.Text.Json;

namespace SlamBench.Contestants;

/// <summary>What an external solver says of itself in JSON. Whatever it leaves out is null.</summary>
internal sealed record SelfReport
{
    /// <summary>What a coarse clock and few printed digits can add to a true time: a share, and seconds.</summary>
    private const double SlackShare = 0.1, SlackSeconds = 0.02;

    public double? Seconds { get; private init; }

    public int? Iterations { get; private init; }

    public int? Factorizations { get; private init; }

    public bool? Converged { get; private init; }

    /// <summary>The lines of its input, from 1, whose measurements it left out.</summary>
    public int[]? RejectedLines { get; private init; }

    /// <summary>Reads what is clearly meant. A value that was dropped instead would let a broken solver pass.</summary>
    /// <exception cref="InputException">There is a report, and some of it is senseless.</exception>
    public static SelfReport In(string output)
    {
        var fields = ReportFields.In(output);
        return new()
        {
            Seconds = Read(ReportFields.Seconds, Time, "a microsecond or more; print more digits, or leave it out"),
            Iterations = Read(ReportFields.Iterations, Count, "a count"),
            Factorizations = Read(ReportFields.Factorizations, Count, "a count"),
            Converged = Read(ReportFields.Converged, Flag, "true or false"),
            RejectedLines = Read(ReportFields.Rejected, Lines, "a list of line numbers"),
        };

        T? Read<T>(string name, Func<JsonElement, T?> parse, string expected)
        {
            if (!fields.TryGetValue(name, out var value) || value.ValueKind == JsonValueKind.Null)
            {
                return default;
            }

            var given = InputException.Quote(value.GetRawText());
            return parse(value) ?? throw new InputException($"its report gives {name} as {given}, not {expected}");
        }
    }

    /// <summary>This report, if its time fits into the life of the process that printed it.</summary>
    /// <exception cref="InputException">It does not, so it is in another unit, or is a sum over threads.</exception>
    public SelfReport Within(double processSeconds) => Seconds > (1 + SlackShare) * processSeconds + SlackSeconds
        ? throw new InputException(
            Invariant($"its report gives seconds as {Seconds}, but the process lasted only {processSeconds:G3} s; ")
            + "report elapsed time in seconds, not CPU time, or leave it out")
        : this;

    /// <summary>Scripts often quote every value.</summary>
    private static string TextOf(JsonElement value) =>
        value.ValueKind == JsonValueKind.String ? value.GetString()!.Trim() : value.GetRawText();

    private static double? Number(JsonElement value) =>
        double.TryParse(TextOf(value), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number
            : null;

    private static double? Time(JsonElement value) =>
        Number(value) is >= Timing.Shortest and < int.MaxValue and var time ? time : null;

    private static int? Count(JsonElement value) =>
        Number(value) is >= 0 and <= int.MaxValue and { } number && double.IsInteger(number) ? (int)number : null;

    private static bool? Flag(JsonElement value) => (TextOf(value).ToUpperInvariant(), Number(value)) switch
    {
        ("TRUE" or "YES", _) or (_, 1) => true,
        ("FALSE" or "NO", _) or (_, 0) => false,
        _ => null,
    };

    private static int[]? Lines(JsonElement value)
    {
        if (value.ValueKind != JsonValueKind.Array)
        {
            return null;
        }

        int[] lines = [.. value.EnumerateArray().Select(Count).OfType<int>()];
        return lines.Length == value.GetArrayLength() ? lines : null;
    }
}
