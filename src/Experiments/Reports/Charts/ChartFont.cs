using ScottPlot;
using SkiaSharp;

namespace SlamBench.Reports.Charts;

/// <summary>
/// The font that ships in this assembly, so that charts are alike everywhere, and need none installed.
/// </summary>
internal sealed class ChartFont : IFontResolver
{
    /// <summary>The name under which ScottPlot knows it. A font of the system cannot have it.</summary>
    private const string Name = "SlamBench charts";

    private static readonly Lazy<SKTypeface> Face = new(Install);

    public static SKTypeface Typeface => Face.Value;

    /// <summary>Makes it ScottPlot's font, which a plot takes when it is made.</summary>
    public static Plot NewPlot()
    {
        _ = Typeface;
        return new();
    }

    /// <summary>An SVG names its font, and a viewer that lacks it would fall back on one with serifs.</summary>
    public static string WithFallbacks(string svg) => svg.Replace(
        $"font-family=\"{Typeface.FamilyName}\"",
        $"font-family=\"{Typeface.FamilyName}, Verdana, sans-serif\"",
        StringComparison.Ordinal);

    public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing spacing) =>
        fontName == Name ? Typeface : null;

    public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic) => fontName == Name ? Typeface : null;

    private static SKTypeface Install()
    {
        using var stream = typeof(ChartFont).Assembly.GetManifestResourceStream("DejaVuSans.ttf");
        using var data = SKData.Create(stream);
        Fonts.FontResolvers.Insert(0, new ChartFont());
        Fonts.Default = Name;
        return SKTypeface.FromData(data);
    }
}
