using SlamBench.Contestants;
using SlamBench.Files;
using SlamBench.Grid;
using SlamBench.Problems;

namespace SlamBench.Cli.Commands;

internal sealed class SimulateCommand : SlamCommand
{
    private readonly Option<string> map, sensor, odometry, dataset, noise, run, seed, output, truth, falseLines;
    private readonly Option<bool> asInput;
    private readonly StartFlag start;
    private readonly GraphInput input;
    private readonly GraphOutput format;
    private readonly RotationErrorFlag rotationError;
    private readonly OutlierFlags outliers;

    public SimulateCommand()
        : base(
            "simulate",
            "Write the dataset of one run of reproduce or bench.",
            "simulate --map M2 --sensor 1 --odometry 4 --run 7 --out run.graph --truth truth.g2o",
            "simulate --dataset public:intel --noise 2 --run 7 --out run.g2o --truth truth.g2o")
    {
        map = Text("--map", "MAP", "One of reproduce's maps, with the LABEL= that the grid had");
        sensor = Text("--sensor", "A", "With a map, the sensor's noise level", "--alpha");
        odometry = Text("--odometry", "B", "With a map, odometry's noise level", "--beta");
        dataset = Text("--dataset", "DATASET", "Or one of bench's datasets, with the LABEL= that it had");
        noise = Text("--noise", "S", "With a dataset, the level at which its noise is redrawn [default: as recorded]");
        run = Text("--run", "K", "The run's number [default: 1]");
        seed = Text("--seed", "N", "The grid's seed [default: 1]");
        output = RequiredText("--out", "FILE", "The dataset, .graph, .g2o or .pyfg; - for standard output");
        truth = Text("--truth", "FILE", "Also write the true poses and landmarks, as .g2o, .graph or .tum");
        falseLines = Text("--false-lines", "FILE", "Also list the lines that --outliers made false, as CSV");
        asInput = Flag(
            "--as-input",
            "Write what a program gets as {input}, which in g2o's format may have other ids and an empty prior");
        start = new(this);
        outliers = new(this, "SHARE");
        input = new(this);
        format = new(this);
        rotationError = new(this, "--out-rotation-error", "--out");
    }

    protected override FileUses FilesOf(ParseResult parsed) => new(
        [Names.SplitLabel(parsed.GetValue(map) ?? parsed.GetValue(dataset) ?? "").Source],
        [parsed.GetValue(output), parsed.GetValue(truth), parsed.GetValue(falseLines)]);

    protected override int Run(ParseResult parsed)
    {
        var path = parsed.GetRequiredValue(output);
        var truthPath = parsed.GetValue(truth);
        if (format.FormatOf(parsed, path, GraphFormat.Graph) == GraphFormat.Tum)
        {
            throw InputException.In(path, "a TUM file cannot hold measurements; use .graph or .g2o");
        }

        // Only now is it known which truth lies beside a dataset.
        var (problem, levels) = Load(parsed);
        (FilesOf(parsed) with { Reads = problem.Inputs }).RequireSafe();

        var usualFormat = problem.Description.IsSpatial ? GraphFormat.G2o : GraphFormat.Graph;
        var datasetFormat = format.FormatOf(parsed, path, usualFormat);
        var instance = Draw(parsed, problem, levels);
        var known = instance.Truth;
        if (truthPath is not null && known is null)
        {
            throw new InputException(
                "the dataset has no truth to write; with --noise or --outliers its optimum becomes one");
        }

        var options = new WriteOptions { RotationError = rotationError.Read(parsed, input.Options(parsed)) };
        var forProgram = parsed.GetValue(asInput)
            ? new ProgramInput(instance, datasetFormat, options.RotationError)
            : null;
        using var files = new OutputFiles();
        List<int> measurementLines = [];
        GraphOutput.Add(files, path, WriteDataset);
        if (truthPath is not null)
        {
            var values = forProgram?.UnderProgramIds(known!.Values) ?? known!.Values;
            var truthFormat = GraphOutput.FormatByName(truthPath) ?? GraphFormat.G2o;
            GraphOutput.Add(files, truthPath, text => GraphWriter.WriteTruth(text, truthFormat, values));
        }

        if (parsed.GetValue(falseLines) is { } linesPath)
        {
            var lines = measurementLines.Where((_, i) => instance.IsFalse?.ElementAtOrDefault(i) == true);
            GraphOutput.Add(files, linesPath, text => text.Write(Csv.Table<int>([new("line", line => line)], lines)));
        }

        files.Commit();
        var drawn = instance.Dataset.Topology;
        Terminal.Note(
            Invariant($"{problem.Description.Title}: {drawn.PoseCount} poses, ")
            + Invariant($"{drawn.LandmarkCount} landmarks, {drawn.Sightings.Length} sightings"));
        return ExitCode.Done;

        void WriteDataset(TextWriter text)
        {
            if (forProgram is null)
            {
                measurementLines = GraphWriter.WriteAny(text, datasetFormat, instance.Guess, instance.Dataset, options);
            }
            else
            {
                forProgram.Write(text);
                measurementLines = forProgram.MeasurementLines;
            }
        }
    }

    private Instance Draw(ParseResult parsed, IProblem problem, NoiseLevels levels)
    {
        var cell = new Cell(problem.Description.Label, levels) { Outliers = outliers.Share(parsed) ?? 0 };
        Outliers.RequireValid(cell.Outliers);
        var gridSeed = parsed.Long(seed) ?? new GridOptions().Seed;
        var runNumber = parsed.Count(run, least: 0) ?? 1;
        return Outliers.Draw(problem, gridSeed, cell, runNumber, outliers.Kind(parsed));
    }

    private (IProblem Problem, NoiseLevels Levels) Load(ParseResult parsed)
    {
        var mapName = parsed.GetValue(map);
        var guess = start.Read(parsed, drawsNoise: mapName is not null || parsed.Number(noise) is not null);
        var sensorLevel = parsed.Number(sensor);
        var odometryLevel = parsed.Number(odometry);
        switch (mapName, sensorLevel, odometryLevel, parsed.GetValue(dataset), parsed.Number(noise))
        {
            case ({ } name, { } alpha, { } beta, null, null):
                NoiseLevels.RequireValid("sensor", alpha);
                NoiseLevels.RequireValid("odometry", beta);
                return (NamedMap.LoadAny(name, PublicNames.Cache), new(alpha, beta));
            case (null, null, null, { } name, var level):
                return LoadDataset(parsed, name, level, guess);
            default:
                throw new InputException(
                    "simulate takes --map with --sensor and --odometry, or --dataset with an optional --noise");
        }
    }

    private (IProblem Problem, NoiseLevels Levels) LoadDataset(
        ParseResult parsed, string name, double? level, StartingGuess guess)
    {
        NoiseLevels.RequireValid("noise", level ?? 1);
        if (DatasetName.Expand(name, PublicNames.Cache, Terminal.Warn) is not [var only])
        {
            throw new InputException($"{dataset.Name} takes one file, not a group");
        }

        var file = new RecordedFile(only, input.Options(parsed), Terminal.Warn, guess);
        if (level is { } scale)
        {
            return (new RedrawnFile(file), new(scale, scale));
        }

        IProblem problem = outliers.Share(parsed) is null ? file : new AgainstOptimum(file);
        return (problem, default);
    }
}
