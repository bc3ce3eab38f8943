using SlamBench.Contestants;

namespace SlamBench.Tests;

public class ExternalContestantTests : Scratch
{
    /// <summary>A solver that answers with the starting values in its g2o input.</summary>
    private const string Copy = "grep VERTEX \"$1\" > \"$2\"";

    private static readonly Dataset Data = Worlds.Simulated("laps:100");

    [LinuxTheory]
    [InlineData("echo 'out of cheese' >&2; exit 3", "crashed", "exit code 3: out of cheese")]
    [InlineData(Copy + "; kill -SEGV $$", "crashed", "exit code 139")]
    [InlineData("echo nothing to say >&2", "no_output", "nothing to say")]
    [InlineData(": > \"$2\"", "no_output", "wrote nothing")]
    [InlineData("mkfifo \"$2\"", "no_output", "wrote nothing")]
    [InlineData("mkdir \"$2\"", "no_output", "wrote nothing")]
    [InlineData("head -n 50 \"$1\" > \"$2\"", "partial_output", "poses have no value, first of them pose 51")]
    [InlineData("grep VERTEX \"$1\" | sed '$d' > \"$2\"", "partial_output", "landmarks have no value")]
    [InlineData("sed '7s/ [^ ]*$/ nan/' \"$1\" > \"$2\"", "invalid_output", "estimate.g2o: line 7: 'nan' is not a finite number")]
    [InlineData("echo VERTEX_SE2 1 0 > \"$2\"", "invalid_output", "line 1")]
    [InlineData(Copy + "; echo '{\"seconds\": 0}'", "invalid_output", "gives seconds as '0'")]
    [InlineData(Copy + "; echo '{\"seconds\": 5000}'", "invalid_output", "but the process lasted only")]
    [InlineData("echo hello > \"$2\"", "invalid_output", "empty of poses")]
    public void Misbehaviour_becomes_a_status_with_its_cause(string script, string status, string cause)
    {
        var attempt = Run(script);

        Assert.Equal((status, null), (attempt.Status, attempt.Estimate));
        Assert.Contains(cause, attempt.Message);
    }

    [LinuxFact]
    public void A_hang_is_ended_with_its_whole_process_tree()
    {
        // On a busy machine the script may be killed before it has got as far as hanging.
        var script = $"sleep 3000 & echo $! > '{PathOf("child")}'; echo stuck >&2; wait";
        var attempt = ((double[])[1, 10, 100]).Select(timeout => Run(script, timeout)).First(run => run.Message!.Contains("stuck"));

        Assert.Equal("timeout", attempt.Status);
        var stat = $"/proc/{File.ReadAllText(PathOf("child")).Trim()}/stat";
        Assert.True(SpinWait.SpinUntil(HasEnded, TimeSpan.FromMinutes(2)));

        bool HasEnded()
        {
            try
            {
                return File.ReadAllText(stat).Contains(") Z ", StringComparison.Ordinal);
            }
            catch (IOException)
            {
                return true;
            }
        }
    }

    [LinuxTheory]
    [InlineData("")]
    [InlineData("; cat")]
    [InlineData("; head -c 5000000 /dev/zero; head -c 5000000 /dev/zero >&2")]
    [InlineData("; sleep 5 &")]
    [InlineData("; echo '{not json'; echo '{\"level\": \"info\"}'")]
    public void Noise_on_the_pipes_does_no_harm(string extra)
    {
        var attempt = Run(Copy + extra);

        Assert.Equal(("converged", "process", null), (attempt.Status, attempt.Timing, attempt.Iterations));
        Assert.Equal<Pose2>(DeadReckoning.Of(Data).Poses, attempt.Estimate!.FromAbove.Poses);
    }

    [LinuxFact]
    public void Its_own_report_is_used()
    {
        const string Report = """{"seconds": 0.0125, "iterations": 7, "converged": false}""";
        var attempt = Run($"{Copy}; echo starting; echo '{Report}'; echo bye");

        Assert.Equal(("not_converged", 0.0125), (attempt.Status, attempt.Seconds));
        Assert.Equal(("reported", 7), (attempt.Timing, attempt.Iterations));
    }

    [LinuxFact]
    public void It_sees_only_its_input_and_no_shell_reads_its_arguments()
    {
        var script = Write("a solver.sh", $"ls -A \"$(dirname \"$1\")\" > '{PathOf("seen")}'; cp \"$1\" '{PathOf("input")}'; printf %s \"$3\" > '{PathOf("word")}'");

        new ExternalContestant("x", $"sh \"{script}\" {{input}} {{output}} $HOME;*", GraphFormat.Graph, 30).Run(new(Data), default);

        Assert.Equal(["run.graph"], File.ReadAllLines(PathOf("seen")));
        Assert.Equal("$HOME;*", File.ReadAllText(PathOf("word")));
        Assert.Null(GraphFile.Read(PathOf("input")).Truth);
        Worlds.AssertSame(Data, GraphFile.Read(PathOf("input")).Dataset);
    }

    [Theory]
    [InlineData("no-such-program-anywhere {input}", "not found")]
    [InlineData("  ", "empty")]
    [InlineData("sh 'oops", "unclosed quote")]
    public void A_command_that_can_never_work_is_refused_at_once(string command, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => new ExternalContestant("x", command, GraphFormat.Graph, 1)).Message);

    [Fact]
    public void On_Windows_a_backslash_is_plain_and_PATHEXT_applies()
    {
        Assert.Equal([@"C:\my tools\", @"D:\out\", "{input}"], Files.ShellWords.Split(@"""C:\my tools\"" D:\out\ {input}", onWindows: true));
        Array.ForEach(["solver", "solver.CMD", "solver.TXT"], name => Write(name, ""));

        Assert.Equal(PathOf("solver.CMD"), new ProgramSearch(Root, ".EXE;.CMD").Find("solver"));
        Assert.Equal(PathOf("solver.CMD"), new ProgramSearch("", ".EXE").Find(PathOf("solver.CMD")));
        Assert.Null(new ProgramSearch(Root, ".EXE").Find("solver"));
    }

    private Attempt Run(string script, double timeout = 60) =>
        new ExternalContestant("x", $"sh '{Write("solver.sh", script)}' {{input}} {{output}}", GraphFormat.G2o, timeout).Run(new(Data), default);
}
