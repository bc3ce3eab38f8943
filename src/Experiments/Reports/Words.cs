using SlamBench.Problems;
using SlamBench.Scoring;
using SlamBench.Statistics;

namespace SlamBench.Reports;

/// <summary>Numbers as the tables and sentences print them.</summary>
internal static class Words
{
    public const string Absent = "–";

    /// <summary>Two decimals, unless that would hide a very small number or stretch a very large one.</summary>
    public static string Number(double? value) => value switch
    {
        null => Absent,
        0 or (>= 0.01 and < 1000) => Invariant($"{value:0.00}"),
        >= 1000 and < 1e6 => Invariant($"{value:0}"),
        _ => Invariant($"{value:0.0e0}"),
    };

    public static string Percent(double? share) => Invariant($"{100 * share:0.0##}%");

    /// <summary>A gap to the reference optimum: a percentage, or a multiple where that would be too long.</summary>
    public static string Gap(double? gap) => gap switch
    {
        null => Absent,
        < -Score.SameOptimum => Invariant($"−{-100 * gap:G2}%"),
        <= Score.SameOptimum => "0",
        < 0.1 => Invariant($"+{100 * gap:0.0##}%"),
        < 1 => Invariant($"+{100 * gap:0}%"),
        _ => $"{Number(gap + 1)}×",
    };

    /// <summary>What the position errors of a map's runs are.</summary>
    public static string ErrorName(MapEntry map) =>
        map.IsAgainstOptimum ? "distance from the clean optimum" : "position RMSE";

    public static string Capitalised(string text) => char.ToUpperInvariant(text[0]) + text[1..];

    public static string Level(double level) => Invariant($"{level}");

    public static string WithInterval(Interval? mean) => mean is { IsBounded: true } bounded
        ? $"{Number(bounded.Value)} [{Number(bounded.Low)}, {Number(bounded.High)}]"
        : Number(mean?.Value);

    /// <summary>The paper's brackets: catastrophic runs, then unsolved ones if there are any.</summary>
    public static string Brackets(int catastrophic, int unsolved) =>
        unsolved > 0 ? Invariant($"({catastrophic},{unsolved})") : Invariant($"({catastrophic})");

    public static string Duration(double? seconds) => seconds switch
    {
        null => Absent,
        < 0.001 => Invariant($"{1000 * seconds:0.00} ms"),
        < 1 => Invariant($"{1000 * seconds:0.0} ms"),
        _ => Invariant($"{seconds:0.00} s"),
    };

    public static string Count(int count, string noun) => Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");

    public static string List(IReadOnlyList<string> items) =>
        items.Count < 2 ? string.Concat(items) : $"{string.Join(", ", items.SkipLast(1))} and {items[^1]}";
}
