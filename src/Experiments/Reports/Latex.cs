using SlamBench.Files;

namespace SlamBench.Reports;

/// <summary>Floats to <c>\input</c> into a paper. They need no package.</summary>
internal static class Latex
{
    public static string Of(IEnumerable<Table> tables) => string.Join('\n', tables.Select(table => $$"""
        \begin{table*}
        \centering\footnotesize
        \caption{{{Escape(string.Join(' ', [table.Title + ".", .. table.Notes]))}}}
        \smallskip
        \begin{tabular}{{{Alignments(table)}}}
        \hline
        {{Row(table.Header)}}
        \hline
        {{string.Join('\n', table.Rows.Select(Row))}}
        \hline
        \end{tabular}
        \end{table*}

        """));

    public static string Escape(string text) => string.Concat(text.Select(c => c switch
    {
        '&' or '%' or '$' or '#' or '_' or '{' or '}' => "\\" + c,
        '\\' => @"\textbackslash{}",
        '~' => @"\textasciitilde{}",
        '^' => @"\textasciicircum{}",
        '<' or '>' or '|' => $"${c}$",

        // At the start of a row these would be read as arguments of the line break before.
        '[' or ']' or '*' => $"{{{c}}}",
        'α' => @"$\alpha$",
        'β' => @"$\beta$",
        '±' => @"$\pm$",
        '×' => @"$\times$",
        '–' => "--",
        '−' => "$-$",
        _ => c.ToString(),
    }));

    private static string Alignments(Table table) =>
        string.Concat(table.Header.Select((_, column) => column < table.TextColumns ? 'l' : 'r'));

    private static string Row(IEnumerable<string> cells) => string.Join(" & ", cells.Select(Escape)) + @" \\";
}
