namespace SlamBench.Cli;

/// <summary>
/// Messages for the person at the terminal. They go to standard error, which leaves standard output to results.
/// </summary>
internal static class Terminal
{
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
