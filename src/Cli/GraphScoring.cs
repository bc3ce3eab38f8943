using SlamBench.Cli.Commands;
using SlamBench.Contestants;
using SlamBench.Files;
using SlamBench.Scoring;

namespace SlamBench.Cli;

/// <summary>The part of evaluate that scores an estimate on a graph's measurements, as a grid does.</summary>
internal sealed class GraphScoring(SlamCommand command)
{
    private readonly Option<string> graph = command.Text(
        "--graph", "FILE", "Give the estimate's chi2 on these measurements; the truth may then be left out");

    private readonly Option<string> falseLines = command.Text(
        "--false-lines", "FILE", "Leave these lines of the graph out of chi2: a CSV column 'line', as simulate writes");

    private readonly Option<string> rejected = command.Text(
        "--rejected", "FILE", "Give the precision and recall of these lines: solve's CSV, or what a program printed");

    private readonly ProofFlag proof = new(command);

    private readonly GraphInput input = new(command);

    public string?[] Paths(ParseResult parsed) =>
        [parsed.GetValue(graph), parsed.GetValue(falseLines), parsed.GetValue(rejected)];

    /// <exception cref="InputException">An option needs a graph, and there is none.</exception>
    public bool IsAsked(ParseResult parsed)
    {
        var dependent = Array.Find([falseLines, rejected], option => parsed.GetValue(option) is not null);
        if (parsed.GetValue(graph) is null && dependent is not null)
        {
            throw new InputException($"{dependent.Name} needs {graph.Name}");
        }

        return parsed.GetValue(graph) is not null;
    }

    public GraphFile Read(ParseResult parsed) => input.Read(parsed, parsed.GetValue(graph)!);

    /// <summary>The estimate as a grid compares it with a truth: see <see cref="FreeFrame"/>.</summary>
    public static Trajectory AtHolds(GraphFile file, Trajectory found, string path)
    {
        var dataset = file.RequireMeasurements();
        if (found.LacksOrientation || dataset.Held.All(held => held.Directions is null))
        {
            return found;
        }

        var estimate = InputException.Blaming(path, () => found.ToEstimateFor(dataset));
        if (!estimate.Covers(dataset))
        {
            return found;
        }

        return Trajectory.Of(FreeFrame.AtHolds(dataset, estimate.ArrangedFor(dataset)));
    }

    /// <summary>An estimate that cannot have a chi2 is refused, unless there is a truth to score it by.</summary>
    public void AddFacts(ParseResult parsed, Facts facts, GraphFile file, Trajectory found, string path, bool hasTruth)
    {
        var dataset = file.RequireMeasurements();
        file.RequireKnownNoise();
        var isFalse = new bool[dataset.Topology.MeasurementCount];
        if (parsed.GetValue(falseLines) is { } listPath)
        {
            foreach (var index in MeasurementsInCsv(listPath, TextInput.ReadAll(listPath), file))
            {
                isFalse[index] = true;
            }

            dataset = dataset.Keeping(Array.ConvertAll(isFalse, one => !one));
        }

        var score = InputException.Blaming(path, () => ScoreOf(found, path, dataset, hasTruth));
        facts.Number("chi2", score?.Chi2)
            .Number("degrees_of_freedom", dataset.DegreesOfFreedom)
            .Number("chi2_rounding", score?.Chi2Rounding)
            .Number("held_position", score?.Held?.Metres)
            .Number("held_heading_deg", score?.Held?.Degrees);
        var whole = score?.Chi2 is { } chi2 && double.IsFinite(chi2) ? found.ToEstimateFor(dataset) : null;
        var certificate = proof.Try(parsed, dataset, whole);
        var rounding = score?.Chi2Rounding ?? 0;
        ProofFlag.Report(facts, certificate is null ? null : certificate with { Chi2Rounding = rounding });
        if (parsed.GetValue(rejected) is { } rejectedPath)
        {
            var (precision, recall) = Rejection.Of(Rejected(rejectedPath, file), isFalse);
            facts.Number("precision", precision).Number("recall", recall);
        }
    }

    private static Score? ScoreOf(Trajectory found, string path, FactorGraph dataset, bool hasTruth)
    {
        if (found.LacksOrientation && hasTruth)
        {
            Terminal.Warn($"{path}: there is no chi2, as the poses have no orientation");
            return null;
        }

        var estimate = found.ToEstimateFor(dataset);
        if (found.NeverTurns)
        {
            Terminal.Warn($"{path}: every orientation is the identity; chi2 takes them as written");
        }

        if (hasTruth && estimate.LandmarkIds.IsEmpty && dataset.LandmarkCount > 0)
        {
            Terminal.Warn($"{path}: there is no chi2, as the estimate has no landmarks");
            return Score.WithoutTruth(dataset, estimate.ArrangedFor(dataset.PoseIds, []));
        }

        var arranged = estimate.ArrangedFor(dataset);
        var score = Score.WithoutTruth(dataset, arranged);
        if (score.DigitsWarning(dataset, arranged, reference: null) is { } warning)
        {
            Terminal.Warn($"{path}: {warning}");
        }

        return score;
    }

    private static List<int> Rejected(string path, GraphFile file)
    {
        var text = TextInput.ReadAll(path);
        if (InputException.Blaming(path, () => SelfReport.In(text)).RejectedLines is not { } lines)
        {
            return MeasurementsInCsv(path, text, file);
        }

        var indices = IndicesByLine(file);

        // As in a grid, a line that holds no measurement counts as wrongly rejected.
        return [.. lines.Select(line => indices.GetValueOrDefault(line, ~line))];
    }

    private static List<int> MeasurementsInCsv(string path, string text, GraphFile file)
    {
        var indices = IndicesByLine(file);
        return CsvRows.Read(path, text, ["line"], row =>
        {
            var line = (int?)row.OptionalCount("line") ?? throw row.Error("line is empty");
            return indices.TryGetValue(line, out var index)
                ? index
                : throw row.Error(Invariant($"line {line} of {file.Name} holds no measurement"));
        });
    }

    private static Dictionary<int, int> IndicesByLine(GraphFile file) =>
        file.MeasurementLines().Index().ToDictionary(entry => entry.Item, entry => entry.Index);
}
