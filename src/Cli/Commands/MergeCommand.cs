using SlamBench.Results;
using SlamBench.Running;

namespace SlamBench.Cli.Commands;

internal sealed class MergeCommand : SlamCommand
{
    private readonly Argument<string[]> shards;
    private readonly Option<string> output;
    private readonly ChartFlags charts;

    public MergeCommand()
        : base(
            "merge",
            "Join the shards of one grid into one results folder.",
            "merge shard-1 shard-2 shard-3 --out results")
    {
        shards = Operand<string[]>("DIR", "The folders of all the shards");
        output = RequiredText("--out", "DIR", "The results folder");
        charts = new(this);
    }

    protected override FileUses FilesOf(ParseResult parsed) => new(
        parsed.GetRequiredValue(shards).SelectMany(shard => new ResultsFolder(shard).Records),
        new ResultsFolder(parsed.GetRequiredValue(output)).Records);

    protected override int Run(ParseResult parsed) => ShardMerger.Merge(
        parsed.GetRequiredValue(shards),
        parsed.GetRequiredValue(output),
        merged => charts.Publish(parsed, merged));
}
