namespace SlamBench.Cli.Commands;

internal sealed class ConvertCommand : SlamCommand
{
    private readonly Argument<string> source, destination;
    private readonly Option<string> columns;
    private readonly GraphInput input;
    private readonly GraphOutput format;
    private readonly RotationErrorFlag rotationError;

    public ConvertCommand()
        : base(
            "convert",
            "Write a graph or a trajectory in another format.",
            "convert victoria_park.txt victoria_park.g2o",
            "convert estimate.g2o estimate.tum")
    {
        source = Operand<string>("IN", "A graph, or a trajectory with ids; - for standard input");
        destination = Operand<string>(
            "OUT", "A .g2o, .graph, .pyfg or .tum file, with .gz after it to compress; - for standard output");
        columns = GraphInput.DeclareColumns(this, GraphInput.ColumnsOption, "IN");
        input = new(this);
        format = new(this);
        rotationError = new(this, "--out-rotation-error", "OUT");
    }

    protected override FileUses FilesOf(ParseResult parsed) =>
        new([parsed.GetValue(source)], [parsed.GetValue(destination)]);

    protected override int Run(ParseResult parsed)
    {
        var from = parsed.GetRequiredValue(source);
        var to = parsed.GetRequiredValue(destination);
        var outFormat = format.FormatOf(parsed, to, GraphFormat.G2o);
        using var heartbeat = new Heartbeat();
        var graph = input.Read(parsed, from, GraphInput.Columns(parsed, columns));
        if (outFormat != GraphFormat.Tum)
        {
            graph.RequireKnownNoise();
        }

        var conversion = new Conversion(graph, outFormat, rotationError.Read(parsed, input.Options(parsed)));
        using var files = new OutputFiles();
        GraphOutput.Add(files, to, conversion.Write);
        files.Commit();
        foreach (var loss in conversion.Losses())
        {
            Terminal.Warn($"{to}: {loss}");
        }

        return ExitCode.Done;
    }
}
