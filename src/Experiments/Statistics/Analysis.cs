using SlamBench.Grid;
using SlamBench.Problems;
using SlamBench.Results;
using SlamBench.Solvers;

namespace SlamBench.Statistics;

/// <summary>A results folder, summarised: the one source of the numbers in its tables, charts and sentences.</summary>
internal sealed class Analysis
{
    private readonly Dictionary<(Cell, string), CellSummary> byCell;

    public Analysis(ResultSet results)
    {
        Results = results;
        Cells =
        [
            .. results.Records
                .GroupBy(record => (record.Key.Cell, record.Solver))
                .Select(runs => Summarise(runs.Key.Cell, runs.Key.Solver, [.. runs])),
        ];
        byCell = Cells.ToDictionary(summary => (summary.Cell, summary.Solver));
        Maps = [.. Manifest.Grid.Maps.Where(map => Cells.Any(summary => summary.Cell.Map == map.Label))];
        Solvers = [.. results.SolverNames];
        Axes = Axis.Of(Manifest.Grid);
    }

    public ResultSet Results { get; }

    public Manifest Manifest => Results.Manifest;

    /// <summary>Only those with at least one run, as are the <see cref="Maps"/>.</summary>
    public IReadOnlyList<CellSummary> Cells { get; }

    public IReadOnlyList<MapEntry> Maps { get; }

    public List<string> Solvers { get; }

    public IReadOnlyList<Axis> Axes { get; }

    /// <summary>Whether all the problems have reference optima.</summary>
    public bool HasGaps => Manifest.Grid.Maps.All(map => map.ReferenceFrom is not null);

    public bool HasFailures => Results.Records.Any(record => record.IsFailure);

    /// <summary>The paper's two solvers, as far as they were run on its two kinds of noise and nothing else.</summary>
    public string[] PaperSolvers => Manifest.Grid is { Sensor: [] } or { Outliers: not [0] }
        ? []
        : [.. new[] { SolverCatalog.Rfm, SolverCatalog.Baseline }.Where(Results.HasBuiltIn)];

    public bool HasFloor(MapEntry map) =>
        Cells.Any(summary => summary.Cell.Map == map.Label && summary.Floor is not null);

    public CellSummary? At(Cell cell, string solver) => byCell.GetValueOrDefault((cell, solver));

    public IEnumerable<Cell> CellsOf(MapEntry map) =>
        Cells.Select(summary => summary.Cell).Where(cell => cell.Map == map.Label).Distinct();

    /// <summary>A map's cells in lines along one axis, each under its place on the other axes.</summary>
    public List<IGrouping<string, Cell>> LinesAlong(Axis along, MapEntry map)
    {
        var otherAxes = Axes.Where(axis => axis.Name != along.Name);
        var cells = Manifest.Cells().Where(cell => cell.Map == map.Label);
        return [.. cells.GroupBy(cell => Axis.Describe(otherAxes, cell))];
    }

    /// <summary>Each solver over one map, or over all of them.</summary>
    public List<SolverSummary> SolversOn(MapEntry? map)
    {
        var onMap = Cells.Where(summary => map is null || summary.Cell.Map == map.Label);
        return [.. Solvers.Select(solver => new SolverSummary(solver, [.. onMap.Where(one => one.Solver == solver)]))];
    }

    private CellSummary Summarise(Cell cell, string solver, IReadOnlyList<RunRecord> runs)
    {
        var isAsInPaper = Results.HasBuiltIn(solver) && Manifest.Grid.Outliers is [0];
        var paperMap = isAsInPaper ? Manifest.MapOf(cell.Map).PaperMap : null;
        var published = PublishedTable.Find(paperMap, cell.Levels, solver);
        return new(cell, solver, new Tally(runs), Manifest.FloorOf(cell), published);
    }
}
