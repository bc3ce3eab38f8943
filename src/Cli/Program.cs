using System.Runtime.CompilerServices;
using SlamBench.Cli;
using SlamBench.Cli.Commands;

const string Description =
    "A planar and 3D SLAM benchmark: RFM-SLAM against Levenberg-Marquardt, and a regression gate for any solver.";

Terminal.UseUnicode();

// The native build is only ever asked to solve, and this leaves the rest out of it.
RootCommand root = !RuntimeFeature.IsDynamicCodeSupported ? new(Description) { new SolveCommand() } : new(Description)
{
    new ReproduceCommand(), new BenchCommand(), new GateCommand(), new SolveCommand(), new EvaluateCommand(),
    new SimulateCommand(), new ConvertCommand(), new DatasetsCommand(), new MergeCommand(), new ReportCommand(),
};
HelpWithExamples.AddTo(root);

// An argument that starts with @ is a name here, not a file of further arguments.
var parsed = root.Parse(args, new() { ResponseFileTokenReplacer = null });
if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
{
    return Terminal.UsageError(parsed);
}

try
{
    return parsed.Invoke(new() { EnableDefaultExceptionHandler = false });
}
catch (Exception e) when (e is InputException or IOException or UnauthorizedAccessException)
{
    Terminal.Error(e.Message);
    return ExitCode.BadInput;
}
catch (OutOfMemoryException e)
{
    Terminal.Error($"not enough memory: {e.Message}");
    return ExitCode.Failed;
}
