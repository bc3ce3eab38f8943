using System.Diagnostics;

namespace SlamBench.Tests;

/// <summary>A base for tests that run the real tool as a user would.</summary>
public abstract class ToolRunner : Scratch
{
    protected static string Tool => Path.Combine(AppContext.BaseDirectory, "slambench.dll");

    /// <summary>The tool's environment. A locale with decimal commas must change nothing, and no test may download from anywhere but its own host.</summary>
    protected Dictionary<string, string> Variables { get; } = new() { ["LC_ALL"] = "de_DE.UTF-8", ["SLAMBENCH_CACHE"] = "cache", ["SLAMBENCH_MIRROR"] = "none" };

    protected Process Start(string arguments)
    {
        var start = new ProcessStartInfo("dotnet", [Tool, .. Files.ShellWords.Split(arguments)])
        {
            WorkingDirectory = Root,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in Variables)
        {
            start.Environment[name] = value;
        }

        return Process.Start(start)!;
    }

    /// <summary>Runs a command that must end with the given code and without a stack trace.</summary>
    protected (string Output, string Errors) Run(int exitCode, string arguments, string input = "")
    {
        using var process = Start(arguments);
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        process.StandardInput.Write(input);
        process.StandardInput.Close();
        process.WaitForExit();
        Assert.True(process.ExitCode == exitCode, Invariant($"exit code {process.ExitCode}: {errors.Result}"));
        Assert.DoesNotContain("   at ", errors.Result);

        // Whether progress appears depends on how busy the machine is.
        var lines = errors.Result.Split('\n').Where(line => !line.StartsWith("working: ", StringComparison.Ordinal));
        return (output.Result, string.Join('\n', lines));
    }
}
