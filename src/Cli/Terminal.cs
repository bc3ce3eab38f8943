using System.Text;

namespace SlamBench.Cli;

/// <summary>
/// Messages for the person at the terminal. They go to standard error, which leaves standard output to results.
/// </summary>
internal static class Terminal
{
    /// <summary>
    /// Windows would write both streams in a code page that lacks Greek letters, and most of users' names.
    /// </summary>
    public static void UseUnicode()
    {
        if (!OperatingSystem.IsWindows())
        {
            return;
        }

        // Unlike UTF-8, this leaves the console's code page as it is for the next program.
        Console.OutputEncoding = Encoding.Unicode;
        if (Console.IsOutputRedirected)
        {
            Console.SetOut(InUtf8(Console.OpenStandardOutput()));
        }

        if (Console.IsErrorRedirected)
        {
            Console.SetError(InUtf8(Console.OpenStandardError()));
        }

        static StreamWriter InUtf8(Stream stream) => new(stream) { AutoFlush = true };
    }

    public static void Note(string message) => Console.Error.WriteLine(message);

    public static void Warn(string message) => Note($"warning: {message}");

    public static void Error(string message) => Note($"error: {message}");

    public static int UsageError(ParseResult parsed)
    {
        foreach (var error in parsed.Errors)
        {
            Error(error.Message);
        }

        var command = parsed.CommandResult.Command;
        var names = command.Subcommands.Select(sub => sub.Name);
        Note(command is RootCommand
            ? $"The commands are {string.Join(", ", names)}. See 'slambench --help'."
            : $"See 'slambench {command.Name} --help'.");
        return ExitCode.BadInput;
    }
}
