using System.Text;
using SlamBench.Grid;
using SlamBench.Results;

namespace SlamBench.Running;

/// <summary>
/// <c>runs.csv</c> while a grid is running: each run's rows are appended in one write as soon as it ends.
/// </summary>
internal sealed class RunJournal : IDisposable
{
    private readonly string path;
    private readonly List<RunRecord> records;
    private FileStream? file;

    /// <summary>Keeps the rows that an earlier process finished. It may have died in the middle of a line.</summary>
    public RunJournal(ResultsFolder folder, Manifest manifest)
    {
        path = folder.Runs;
        var text = File.Exists(path) ? RunsCsv.WholeLines(TextInput.ReadAll(path)) : "";
        records = text.Length == 0 ? [] : RunsCsv.Read(path, text, manifest);
        OutputFiles.WriteText(path, RunsCsv.Write(records));
        OutputFiles.Guard(
            path, () => file = new(path, FileMode.Append, FileAccess.Write, FileShare.Read, bufferSize: 0));
    }

    public IReadOnlyList<RunRecord> Records => records;

    public void Append(IReadOnlyList<RunRecord> run)
    {
        // After a failed write the file may end mid-line, and anything appended would corrupt a whole one.
        var open = file ?? throw InputException.In(path, "cannot be written after an earlier failure");
        try
        {
            OutputFiles.Guard(path, () => open.Write(Encoding.UTF8.GetBytes(RunsCsv.Lines(run))));
        }
        catch (InputException)
        {
            Dispose();
            throw;
        }

        records.AddRange(run);
    }

    public void Dispose()
    {
        file?.Dispose();
        file = null;
    }
}
