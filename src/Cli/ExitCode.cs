namespace SlamBench.Cli;

internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>The gate failed, or no estimate could be made.</summary>
    public const int Failed = 1;

    public const int BadInput = 2;

    /// <summary>The shell's code for Ctrl-C.</summary>
    public const int Interrupted = 130;
}
