using System.CommandLine.Help;
using System.CommandLine.Invocation;
using SlamBench.Cli.Commands;

namespace SlamBench.Cli;

/// <summary>The standard help, followed by the command's examples.</summary>
internal sealed class HelpWithExamples(HelpAction standard) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public static void AddTo(RootCommand root)
    {
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!);
    }

    public override int Invoke(ParseResult parseResult)
    {
        var code = standard.Invoke(parseResult);
        var command = parseResult.CommandResult.Command;
        var examples = command is SlamCommand one
            ? one.Examples
            : command.Subcommands.OfType<SlamCommand>().Select(sub => sub.Examples[0]);
        var lines = examples.Select(example => $"  slambench {example}\n");
        Console.WriteLine($"Examples:\n{string.Concat(lines)}");
        return code;
    }
}
