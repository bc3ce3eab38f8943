namespace SlamBench.Cli.Commands;

/// <summary>A command with examples for its help, and short ways to declare what it takes.</summary>
internal abstract class SlamCommand : Command
{
    protected SlamCommand(string name, string description, params string[] examples)
        : base(name, description)
    {
        Examples = examples;
        SetAction(parsed =>
        {
            var files = FilesOf(parsed);
            (files with { Reads = files.Reads.Select(PublicNames.PathOf) }).RequireSafe();
            return Run(parsed);
        });
    }

    public string[] Examples { get; }

    public Option<string> Text(string name, string valueName, string description, params string[] aliases) =>
        Declare(new Option<string>(name, aliases) { HelpName = valueName, Description = description });

    public Option<bool> Flag(string name, string description) =>
        Declare(new Option<bool>(name) { Description = description, Arity = ArgumentArity.Zero });

    protected Option<string> RequiredText(string name, string valueName, string description, params string[] aliases)
    {
        var option = Text(name, valueName, description, aliases);
        option.Required = true;
        return option;
    }

    protected Option<T> Declare<T>(Option<T> option)
    {
        // Otherwise an option whose value was forgotten would take the next option for it.
        option.Validators.Add(result =>
        {
            var takesPath = option.HelpName is "FILE" or "DIR";
            foreach (var token in result.Tokens.Where(token => IsOption(token.Value, takesPath)))
            {
                result.AddError($"{option.Name} needs a value, but is followed by the option '{token.Value}'.");
            }
        });
        Options.Add(option);
        return option;
    }

    protected Argument<T> Operand<T>(string name, string description)
    {
        var arity = typeof(T).IsArray ? ArgumentArity.OneOrMore : ArgumentArity.ExactlyOne;
        var argument = new Argument<T>(name) { Description = description, Arity = arity };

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

    /// <summary>Every file that the command line names. No output may be one of the others.</summary>
    protected abstract FileUses FilesOf(ParseResult parsed);

    /// <summary>Returns the exit code.</summary>
    protected abstract int Run(ParseResult parsed);

    private bool IsOption(string word, bool takesPath) =>
        (takesPath && word.StartsWith("--", StringComparison.Ordinal))
        || word is "-h" or "-?" or "--help"
        || Options.Any(option => option.Name == word || option.Aliases.Contains(word));
}
