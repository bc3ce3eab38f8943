using ScottPlot;
using SkiaSharp;

namespace SlamBench.Reports.Charts;

/// <summary>A grid of panels above one shared legend, which therefore never covers data.</summary>
/// <param name="Name">The file name, without its extension.</param>
/// <param name="Caption">What it shows.</param>
/// <param name="Panels">In reading order.</param>
/// <param name="Legend">The series to name.</param>
internal sealed record Figure(string Name, string Caption, IReadOnlyList<Panel> Panels, IReadOnlyList<Series> Legend)
{
    // Sizes are in pixels.
    public const int PanelWidth = 460;
    public const int PanelHeight = 360;
    private const int LegendRow = 24;
    private const int LegendFont = 14;
    private const int Swatch = 34;
    private const int LegendSpacing = 18;
    private const int BottomMargin = 10;

    /// <summary>In characters.</summary>
    private const int LongestLabel = 44;

    public int Columns { get; init; } = Math.Min(Panels.Count, 2);

    /// <summary>A line above all the panels, for what they share.</summary>
    public string? Heading { get; init; }

    private int HeadingHeight => Heading is null ? 0 : LegendRow;

    private int Width => Columns * PanelWidth;

    private int PanelsHeight => (Panels.Count + Columns - 1) / Columns * PanelHeight;

    private int Height => HeadingHeight + PanelsHeight + LegendRow * LegendRows().Count + BottomMargin;

    /// <summary>Why nothing can be drawn on this machine; null if all is well.</summary>
    public static string? Obstacle()
    {
        try
        {
            return ChartFont.Typeface is { GlyphCount: > 0 } ? null : "the graphics library could not load the font";
        }
        catch (Exception e) when (e is TypeInitializationException or DllNotFoundException)
        {
            var reason = e.GetBaseException().Message.Split('\n')[0].Trim();
            return $"the SkiaSharp graphics library could not be loaded ({reason})";
        }
    }

    public static string Shorten(string text, int longest) =>
        text.Length <= longest ? text : string.Concat(text.EnumerateRunes().Take(longest - 1)) + "…";

    /// <summary>At the usual scale, two panels fill a page at about 300 dpi.</summary>
    public byte[] ToPng(int scale = 2)
    {
        using var surface = SKSurface.Create(new SKImageInfo(scale * Width, scale * Height));
        surface.Canvas.Scale(scale);
        Draw(surface.Canvas);
        using var pixels = surface.PeekPixels();
        using var png = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.NoFilters, zLibLevel: 4))!;
        return png.ToArray();
    }

    public byte[] ToSvg()
    {
        using var stream = new MemoryStream();
        using (var canvas = SKSvgCanvas.Create(new SKRect(0, 0, Width, Height), stream))
        {
            Draw(canvas);
        }

        // Skia leaves out the view box, without which the picture is cropped instead of scaled.
        var svg = ChartFont.WithFallbacks(System.Text.Encoding.UTF8.GetString(stream.ToArray()));
        var at = svg.IndexOf("<svg", StringComparison.Ordinal) + "<svg".Length;
        return System.Text.Encoding.UTF8.GetBytes(svg.Insert(at, Invariant($" viewBox=\"0 0 {Width} {Height}\"")));
    }

    public byte[] ToPdf()
    {
        using var stream = new MemoryStream();
        using (var document = SKDocument.CreatePdf(stream))
        {
            Draw(document.BeginPage(Width, Height));
            document.Close();
        }

        return stream.ToArray();
    }

    private void Draw(SKCanvas canvas)
    {
        using var white = new SKPaint { Color = SKColors.White };
        canvas.DrawRect(0, 0, Width, Height, white);
        if (Heading is not null)
        {
            using var font = TextFont();
            using var black = new SKPaint { Color = SKColors.Black, IsAntialias = true };
            canvas.DrawText(Heading, Width / 2f, HeadingHeight - 3, SKTextAlign.Center, font, black);
            canvas.Translate(0, HeadingHeight);
        }

        for (var i = 0; i < Panels.Count; i++)
        {
            var left = i % Columns * PanelWidth;
            var top = i / Columns * PanelHeight;
            Render(canvas, Panels[i].Plot, left, top, PanelWidth, PanelHeight);
        }

        var rows = LegendRows();
        using var legend = LegendPlot(rows);
        Render(canvas, legend, 0, PanelsHeight, Width, LegendRow * rows.Count + 1);
    }

    private static SKFont TextFont() => new(ChartFont.Typeface, LegendFont);

    private static void Render(SKCanvas canvas, Plot plot, int left, int top, int width, int height)
    {
        var saved = canvas.Save();
        canvas.Translate(left, top);
        plot.RenderManager.ClearCanvasBeforeEachRender = false;
        plot.Render(canvas, width, height);
        canvas.RestoreToCount(saved);
    }

    /// <summary>A plot without axes, in pixel units, so that its marks are drawn exactly like the data's.</summary>
    private Plot LegendPlot(List<List<(Series Series, float Width)>> rows)
    {
        var panel = new Panel("", "", "");
        panel.Plot.Axes.Frameless();
        panel.Plot.HideGrid();
        panel.Plot.Layout.Fixed(new PixelPadding(0));
        panel.Plot.Axes.SetLimits(0, Width, -rows.Count - 0.01, 0);
        foreach (var (row, entries) in rows.Index())
        {
            double x = (Width - entries.Sum(entry => entry.Width)) / 2 + 8;
            var y = -row - 0.5;
            foreach (var (series, width) in entries)
            {
                panel.Draw(series with { Marker = MarkerShape.None }, [new(x, y), new(x + Swatch - 6, y)]);
                panel.Draw(series, [new(x + Swatch / 2 - 3, y)]);
                var label = panel.Plot.Add.Text(Shorten(series.Label, LongestLabel), x + Swatch, y);
                label.LabelAlignment = Alignment.MiddleLeft;
                label.LabelFontSize = LegendFont;
                label.LabelFontColor = Colors.Black;
                x += width;
            }
        }

        return panel.Plot;
    }

    private List<List<(Series Series, float Width)>> LegendRows()
    {
        using var font = TextFont();
        var rows = new List<List<(Series Series, float Width)>>();
        foreach (var series in Legend)
        {
            var width = Swatch + font.MeasureText(Shorten(series.Label, LongestLabel)) + LegendSpacing;
            if (rows.Count == 0 || rows[^1].Sum(entry => entry.Width) + width > Width)
            {
                rows.Add([]);
            }

            rows[^1].Add((series, width));
        }

        return rows;
    }
}
