using ScottPlot;
using SlamBench.Solvers;

namespace SlamBench.Reports.Charts;

/// <summary>
/// How one line is drawn and named. Colours are Okabe and Ito's, and markers differ too, so colour is never the only
/// cue.
/// </summary>
internal sealed record Series(string Label, Color Colour, MarkerShape Marker = MarkerShape.None)
{
    private static readonly (string Colour, MarkerShape Marker)[] Looks =
    [
        ("#0072B2", MarkerShape.FilledCircle),
        ("#D55E00", MarkerShape.FilledSquare),
        ("#CC79A7", MarkerShape.FilledTriangleUp),
        ("#009E73", MarkerShape.FilledDiamond),
        ("#E69F00", MarkerShape.FilledTriangleDown),
        ("#56B4E9", MarkerShape.OpenCircle),
        ("#000000", MarkerShape.OpenSquare),
    ];

    public static Series Truth => new("truth", Color.FromHex("#BBBBBB")) { Width = 6 };

    public static Series Odometry => new("odometry", Colors.Black) { Pattern = LinePattern.Dotted, Width = 1.5f };

    public static Series Floor => new("Cramér-Rao floor", Color.FromHex("#555555")) { Pattern = LinePattern.Dashed };

    public static Series Landmarks =>
        new("landmarks", Color.FromHex("#E69F00"), MarkerShape.FilledCircle) { Width = 0, MarkerSize = 3.5f };

    public static Series Start => new("start", Colors.Black, MarkerShape.FilledDiamond) { Width = 0, MarkerSize = 11 };

    public static Series Route => OfSolver("route", ["route"]) with { Marker = MarkerShape.None };

    public LinePattern Pattern { get; init; } = LinePattern.Solid;

    public float Width { get; init; } = 2;

    public float MarkerSize { get; init; } = 8;

    /// <summary>The default grid's solvers look the same in every chart; others take the looks that are left.</summary>
    public static Series OfSolver(string solver, IEnumerable<string> all)
    {
        string[] names = [.. all];
        var defaults = SolverCatalog.GridDefault;
        var free = Enumerable.Range(0, int.MaxValue)
            .Where(look => look >= defaults.Length || !names.Contains(defaults[look]));
        var index = defaults.Contains(solver)
            ? Array.IndexOf(defaults, solver)
            : free.ElementAt(names.Except(defaults).ToList().IndexOf(solver));

        // Each time the colours repeat, the markers move on by one.
        var colour = Looks[index % Looks.Length].Colour;
        var marker = Looks[(index + index / Looks.Length) % Looks.Length].Marker;
        return new(solver, Color.FromHex(colour), marker);
    }
}
