using System.Globalization;

namespace SlamBench.Cli;

/// <summary>
/// Options are declared as text and read here, so that every bad value gets the same kind of message in any culture.
/// </summary>
internal static class Values
{
    public static string[]? List(this ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option)?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    public static double? Number(this ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is { } text ? Number(option, text) : null;

    public static double[]? Numbers(this ParseResult parsed, Option<string> option) =>
        parsed.List(option)?.SelectMany(text => Range(option, text) ?? [Number(option, text)]).ToArray();

    public static long? Long(this ParseResult parsed, Option<string> option)
    {
        if (parsed.GetValue(option) is not { } text)
        {
            return null;
        }

        return long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var value)
            ? value
            : throw new InputException($"{option.Name}: {InputException.Quote(text)} is not a whole number");
    }

    public static int? Count(this ParseResult parsed, Option<string> option, int least = 1, int most = int.MaxValue)
    {
        var value = parsed.Long(option);
        if (value < least)
        {
            throw new InputException(Invariant($"{option.Name} must be at least {least}"));
        }

        if (value > most)
        {
            throw new InputException(Invariant($"{option.Name} must be at most {most}"));
        }

        return (int?)value;
    }

    /// <summary>The position of the option's value among the choices; null if it was not given.</summary>
    public static int? Choice(this ParseResult parsed, Option<string> option, params string[] choices)
    {
        if (parsed.GetValue(option) is not { } text)
        {
            return null;
        }

        var index = Array.IndexOf(choices, text.ToLowerInvariant());
        if (index < 0)
        {
            var known = string.Join(", ", choices);
            throw new InputException($"{option.Name}: {InputException.Quote(text)} is none of {known}");
        }

        return index;
    }

    /// <summary>The whole numbers that a text like 1-4 stands for; null if it is not of that form.</summary>
    private static double[]? Range(Option option, string text)
    {
        const int Longest = 10_000;
        var ends = text.Split('-', '–');
        if (ends is not [var from, var to] || !IsWhole(from, out var first) || !IsWhole(to, out var last))
        {
            return null;
        }

        if (first > last || last - first >= Longest)
        {
            throw new InputException(
                Invariant($"{option.Name}: the range {InputException.Quote(text)} must rise, by less than {Longest}"));
        }

        return [.. Enumerable.Range(first, last - first + 1).Select(value => (double)value)];

        static bool IsWhole(string digits, out int value) =>
            int.TryParse(digits.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out value);
    }

    private static double Number(Option option, string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : throw new InputException($"{option.Name}: {InputException.Quote(text)} is not a number");
}
