using SlamBench.Reports;
using SlamBench.Results;
using SlamBench.Statistics;
using Spectre.Console;

namespace SlamBench.Cli;

/// <summary>The last step of reproduce, merge and report: write the folder's reports and print its tables.</summary>
internal static class ResultsDisplay
{
    private const int NarrowestTerminal = 20;
    private const int UnlimitedWidth = 10_000;

    public static int Publish(ResultSet results, bool withCharts, bool withPdf)
    {
        var analysis = new Analysis(results);
        var warnings = ReportWriter.Write(analysis, withCharts, withPdf);
        var console = OutputConsole();
        Files.Table[] tables =
        [
            .. ResultTables.Paper(analysis),
            .. ResultTables.Errors(analysis),
            .. OptimumTables.All(analysis),
            .. ResultTables.Rejections(analysis),
            .. ProofTables.All(analysis),
            .. ResultTables.Overview(analysis),
        ];
        foreach (var table in tables)
        {
            Print(console, table);
        }

        foreach (var finding in Findings.Of(analysis))
        {
            var colon = finding.Question.EndsWith('?') ? "" : ":";
            console.WriteLine($"{finding.Question}{colon} {finding.Answer}");
            foreach (var line in finding.IsLong ? finding.Evidence : [])
            {
                console.WriteLine($"  {line}");
            }
        }

        foreach (var warning in warnings.Append(Findings.Caveat(analysis)).OfType<string>())
        {
            Terminal.Warn(warning);
        }

        Terminal.Note($"Results are in {results.Folder.Root}; start with {results.Folder.PathOf(FileNames.Report)}");
        return ExitCode.Done;
    }

    /// <summary>
    /// Gives each solver's first failure. Returns the exit code, which is a failure if nothing at all was solved.
    /// </summary>
    public static int ReportFailures(ResultSet results)
    {
        foreach (var unsolved in results.Records.Where(record => !record.IsSolved).GroupBy(record => record.Solver))
        {
            var first = unsolved.First();
            var runs = Words.Count(unsolved.Count(), "run");
            Terminal.Warn($"{unsolved.Key} left {runs} unsolved; the first is {first.Key}: {first.Outcome}");
        }

        if (results.Records.Count == 0 || results.Records.Any(record => record.IsSolved))
        {
            return ExitCode.Done;
        }

        Terminal.Error("no run was solved");
        return ExitCode.Failed;
    }

    private static IAnsiConsole OutputConsole()
    {
        var ansi = Console.IsOutputRedirected ? AnsiSupport.No : AnsiSupport.Detect;
        var console = AnsiConsole.Create(new() { Ansi = ansi });
        if (Console.IsOutputRedirected || console.Profile.Width < NarrowestTerminal)
        {
            // A file has no edge to wrap at.
            console.Profile.Width = UnlimitedWidth;
        }

        return console;
    }

    private static void Print(IAnsiConsole console, Files.Table source)
    {
        var table = new Spectre.Console.Table { Border = TableBorder.Minimal };
        foreach (var (column, heading) in source.Header.Index())
        {
            var alignment = column < source.TextColumns ? Justify.Left : Justify.Right;
            table.AddColumn(new TableColumn(new Text(heading)) { Alignment = alignment });
        }

        foreach (var row in source.Rows)
        {
            table.AddRow(row.Select(cell => new Text(cell)));
        }

        console.Write(new Text(source.Title + "\n", new Style(decoration: Decoration.Bold)));
        console.Write(table);
        console.Write(new Text(string.Concat(source.Notes.Select(note => note + "\n\n"))));
    }
}
