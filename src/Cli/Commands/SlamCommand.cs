namespace SlamBench.Cli.Commands;

/// <summary>A command with examples for its help, and short ways to declare what it takes.</summary>
internal abstract class SlamCommand : Command
{
    protected SlamCommand(string name, string description, params string[] examples)
        : base(name, description)
    {
        Examples = examples;
        SetAction(Run);
    }

    public string[] Examples { get; }

    public Option<string> Text(string name, string valueName, string description, params string[] aliases) =>
        Declare(new Option<string>(name, aliases) { HelpName = valueName, Description = description });

    public Option<bool> Flag(string name, string description) => Declare(new Option<bool>(name) { Description = description, Arity = ArgumentArity.Zero });

    protected Option<bool> NoCharts() => Flag("--no-charts", "Write the tables and the report without charts");

    protected Option<string> RequiredText(string name, string valueName, string description, params string[] aliases)
    {
        var option = Text(name, valueName, description, aliases);
        option.Required = true;
        return option;
    }

    protected Option<T> Declare<T>(Option<T> option)
    {
        Options.Add(option);
        return option;
    }

    protected Argument<T> Operand<T>(string name, string description)
    {
        var argument = new Argument<T>(name) { Description = description, Arity = typeof(T).IsArray ? ArgumentArity.OneOrMore : ArgumentArity.ExactlyOne };

        // Otherwise a mistyped option would be taken for a file name.
        argument.Validators.Add(result =>
        {
            foreach (var token in result.Tokens.Where(token => token.Value.StartsWith("--", StringComparison.Ordinal)))
            {
                result.AddError($"Unknown option '{token.Value}'.");
            }
        });
        Arguments.Add(argument);
        return argument;
    }

    /// <summary>Returns the exit code.</summary>
    protected abstract int Run(ParseResult parsed);
}
