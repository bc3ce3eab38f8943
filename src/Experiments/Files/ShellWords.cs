using System.Text;

namespace SlamBench.Files;

/// <summary>Command lines as lists of words. Nothing here expands variables, globs or pipes.</summary>
internal static class ShellWords
{
    private const char NoQuote = '\0';

    public static List<string> Split(string command) => Split(command, OperatingSystem.IsWindows());

    /// <summary>
    /// Splits at blanks outside quotes. A backslash escapes a quote or a blank, except on Windows, where paths end in
    /// one.
    /// </summary>
    public static List<string> Split(string command, bool onWindows)
    {
        var words = new List<string>();
        var word = new StringBuilder();
        var started = false;
        var quote = NoQuote;
        for (var i = 0; i < command.Length; i++)
        {
            var c = command[i];
            if (quote == NoQuote && char.IsWhiteSpace(c))
            {
                EndWord();
                continue;
            }

            started = true;
            if (c == '\\' && !onWindows && i + 1 < command.Length && CanBeEscaped(command[i + 1], quote))
            {
                i++;
                word.Append(command[i]);
            }
            else if (c == quote)
            {
                quote = NoQuote;
            }
            else if (quote == NoQuote && c is '"' or '\'')
            {
                quote = c;
            }
            else
            {
                word.Append(c);
            }
        }

        EndWord();
        return quote == NoQuote
            ? words
            : throw new InputException($"the command {InputException.Quote(command)} has an unclosed quote");

        void EndWord()
        {
            if (started)
            {
                words.Add(word.ToString());
            }

            word.Clear();
            started = false;
        }
    }

    /// <summary>A line that a POSIX shell reads back as exactly these words.</summary>
    public static string Join(IEnumerable<string> words) => string.Join(' ', words.Select(Quote));

    private static bool CanBeEscaped(char c, char openQuote) => openQuote switch
    {
        NoQuote => c is '"' or '\'' or ' ',
        '"' => c == '"',
        _ => false,
    };

    private static string Quote(string word) =>
        word.Length > 0 && word.All(IsPlain) ? word : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    private static bool IsPlain(char c) =>
        char.IsAsciiLetterOrDigit(c) || "_-+=:,./".Contains(c, StringComparison.Ordinal);
}
