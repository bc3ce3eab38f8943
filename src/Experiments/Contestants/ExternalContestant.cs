using System.ComponentModel;
using System.Text.RegularExpressions;
using SlamBench.Files;
using SlamBench.Problems;

namespace SlamBench.Contestants;

/// <summary>
/// A program that reads a dataset file and writes a g2o estimate. Each run has a new folder that holds only its input.
/// </summary>
internal sealed partial class ExternalContestant : IContestant
{
    private const double LongestTimeoutSeconds = 1e6;
    private const int KeptErrorCharacters = 1000;

    private readonly List<string> words;
    private readonly string program;
    private readonly GraphFormat format;
    private readonly double timeoutSeconds;

    /// <exception cref="InputException">The command is malformed, or its program does not exist.</exception>
    public ExternalContestant(
        string name, string command, GraphFormat format, double timeoutSeconds, RotationError rotationError = default)
    {
        words = ShellWords.Split(command);
        this.format = format;
        this.timeoutSeconds = timeoutSeconds;
        if (timeoutSeconds is not (> 0 and <= LongestTimeoutSeconds))
        {
            throw new InputException(
                Invariant($"the timeout must be above 0 and at most {LongestTimeoutSeconds} seconds"));
        }

        if (words.Count == 0)
        {
            throw new InputException($"the command of solver '{name}' is empty");
        }

        program = ProgramSearch.Current.Find(words[0]) ?? throw new InputException(
            $"the program '{words[0]}' of solver '{name}' was not found or is not executable");

        string[] named = [.. words.Skip(1).SelectMany(PossiblePaths).Where(File.Exists).Distinct()];
        Inputs = [program, .. named];
        Entry = new(name, SolverKind.External, command, format, timeoutSeconds)
        {
            RotationError = rotationError == RotationError.Half ? null : rotationError,
            Fingerprint = Fingerprints.OfFiles([(words[0], program), .. named.Select(file => (file, file))]),
        };
    }

    public SolverEntry Entry { get; }

    public IEnumerable<string> Inputs { get; }

    public static IEnumerable<string> Fill(IEnumerable<string> words, string input, string output) =>
        words.Select(word => Placeholder().Replace(word, match => match.Value == "{input}" ? input : output));

    public Attempt Run(Instance instance, CancellationToken cancellation)
    {
        var input = new ProgramInput(instance, format, Entry.RotationError ?? default);
        var folder = "";
        OutputFiles.Guard(Path.GetTempPath(), () => folder = Directory.CreateTempSubdirectory("slambench-").FullName);
        try
        {
            var inputPath = Path.Combine(folder, ProgramInput.FileName(input.Format));
            var outputPath = Path.Combine(folder, "estimate.g2o");
            using (var files = new OutputFiles())
            {
                files.AddText(inputPath, input.Write);
                files.Commit();
            }

            var arguments = Fill(words.Skip(1), inputPath, outputPath);
            var child = ChildProcess.Run(program, arguments, TimeSpan.FromSeconds(timeoutSeconds), cancellation);
            var attempt = Judge(child, outputPath, input);

            // The folder's random name would make two runs of one grid differ.
            var prefix = folder + Path.DirectorySeparatorChar;
            return attempt with { Message = attempt.Message?.Replace(prefix, "", StringComparison.Ordinal) };
        }
        catch (Win32Exception e)
        {
            var cause = new Win32Exception(e.NativeErrorCode).Message;
            return new(RunStatus.Crashed, null, 0, Timing.WholeProcess) { Message = $"could not be started: {cause}" };
        }
        finally
        {
            TryDelete(folder);
        }
    }

    /// <summary>A file may be a word, or part of one: --config=FILE, a list of paths, or a script for sh -c.</summary>
    private static string[] PossiblePaths(string word)
    {
        var afterEquals = word[(word.IndexOf('=') + 1)..];
        var parts = word.Split([' ', '=', ',', ':', ';', '"', '\'']);
        return [word, afterEquals, .. parts];
    }

    private Attempt Judge(ChildProcess child, string outputPath, ProgramInput input)
    {
        var (status, estimate, cause) = child.ExitCode switch
        {
            null => (RunStatus.Timeout, null, Invariant($"killed after {timeoutSeconds} s")),
            0 => ReadEstimate(outputPath, input.Dataset),
            var code => (RunStatus.Crashed, null, Invariant($"exit code {code}")),
        };
        var attempt = new Attempt(status, null, child.Seconds, Timing.WholeProcess) { Message = cause };
        if (estimate is null)
        {
            var printed = (child.Errors.Trim().Length > 0 ? child.Errors : child.Output).Trim();
            var ending = printed[Math.Max(0, printed.Length - KeptErrorCharacters)..];
            return ending.Length == 0 ? attempt : attempt with { Message = $"{cause}: {ending}" };
        }

        try
        {
            var report = SelfReport.In(child.Output).Within(child.Seconds);
            return WithReport(attempt with { Estimate = input.UnderOwnIds(estimate) }, report, input);
        }
        catch (InputException e)
        {
            return attempt with { Status = RunStatus.InvalidOutput, Message = e.Message };
        }
    }

    private static Attempt WithReport(Attempt attempt, SelfReport report, ProgramInput input) => attempt with
    {
        Status = report.Converged == false ? RunStatus.NotConverged : attempt.Status,
        Seconds = report.Seconds ?? attempt.Seconds,
        Timing = report.Seconds is null ? attempt.Timing : Timing.Reported,
        Iterations = report.Iterations,
        Factorizations = report.Factorizations,
        Rejected = report.RejectedLines?.Select(line => MeasurementOn(line, input)).ToArray(),
    };

    private static (string Status, IEstimate? Estimate, string? Cause) ReadEstimate(string output, FactorGraph dataset)
    {
        // A pipe or a device has no length, and reading one could block.
        if (new FileInfo(output) is not { Exists: true, Length: > 0 })
        {
            return (RunStatus.NoOutput, null, "it wrote nothing to {output}");
        }

        var statusOnError = RunStatus.InvalidOutput;
        try
        {
            var file = GraphFile.Read(output, new() { VerticesOnly = true });
            var vertices = file.ToTrajectory(asTruth: false).ToEstimateFor(dataset);

            // The file is well formed, so what can still go wrong is that vertices are missing.
            statusOnError = RunStatus.PartialOutput;
            if (vertices.LandmarkIds.IsEmpty && dataset.LandmarkCount > 0)
            {
                var poses = vertices.ArrangedFor(dataset.PoseIds, []);
                return (RunStatus.Converged, poses, "the output has no landmarks, so only its trajectory is scored");
            }

            return (RunStatus.Converged, vertices.ArrangedFor(dataset), null);
        }
        catch (InputException e)
        {
            return (statusOnError, null, e.Message);
        }
    }

    /// <summary>A line that holds no measurement keeps a number that names nothing.</summary>
    private static int MeasurementOn(int line, ProgramInput input)
    {
        var index = input.MeasurementLines.BinarySearch(line);
        return index >= 0 ? index : ~Math.Max(line, 0);
    }

    private static void TryDelete(string folder)
    {
        try
        {
            Directory.Delete(folder, recursive: true);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // Something that the program left running still uses it; that is no reason to lose the run.
        }
    }

    [GeneratedRegex(@"\{input\}|\{output\}")]
    private static partial Regex Placeholder();
}
