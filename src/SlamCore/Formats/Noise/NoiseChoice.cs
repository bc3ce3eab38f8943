using static System.FormattableString;

namespace SlamBench.Formats;

/// <summary>The layout in which a file's noise is read, and why.</summary>
/// <param name="Format">The layout.</param>
/// <param name="Evidence">What solving showed, if it came to that.</param>
/// <param name="Doubt">Set if another layout would give the same estimate, but another chi2 and other covariances.</param>
internal sealed record NoiseChoice(NoiseFormat Format, string? Evidence = null, string? Doubt = null)
{
    /// <summary>Many good files overstate their noise and few understate it, so a chi2 above its degrees of freedom counts this much more.</summary>
    private const double ExcessWeight = 4;

    /// <summary>Whether, in spite of any doubt, it is what the file's tags most often mean.</summary>
    public bool IsUsual { get; private init; }

    public string Describe() => $"noise read as {Format.Describe()}{(Evidence is null ? "" : $": {Evidence}")}";

    /// <param name="survey">The file's noise numbers.</param>
    /// <param name="read">Makes the dataset under a layout, leaving out what is invalid there.</param>
    /// <param name="ask">Makes the error for a file that cannot tell.</param>
    public static NoiseChoice Of(NoiseSurvey survey, Func<NoiseFormat, Dataset> read, Func<string, InputException> ask)
    {
        var plausible = survey.Plausible();
        return plausible is [var only] ? new(only) : BySolving(plausible, survey.Usual, read, ask);
    }

    private static NoiseChoice BySolving(List<NoiseFormat> plausible, NoiseFormat? usual, Func<NoiseFormat, Dataset> read, Func<string, InputException> ask)
    {
        var datasets = plausible.ConvertAll(format => read(format));
        Estimate[] found = [.. datasets.Select(LayoutJudge.RoughMinimum).OfType<Estimate>()];
        if (found.Length < datasets.Count)
        {
            return usual is { } fallback && plausible.Contains(fallback) ? new(fallback, Doubt: Question(plausible)) { IsUsual = true } : throw ask(Question(plausible));
        }

        List<Trial> trials = [.. plausible.Select((format, i) => new Trial(format, datasets[i], found[i])).OrderBy(trial => trial.Misfit)];
        var best = trials[0];
        var tied = trials.FindAll(best.CannotRuleOut);
        var evidence = Invariant($"with {best.Freedom} degrees of freedom, chi2 is ")
            + string.Join(", ", trials.Select(trial => Invariant($"{trial.Chi2:G4} as {trial.Format.Name()}")));
        if (tied.Count == 1)
        {
            return new(best.Format, evidence);
        }

        var question = $"{evidence}, so {Question(tied.ConvertAll(trial => trial.Format))}";
        var isUsual = tied.Exists(trial => trial.Format == usual);
        return tied.TrueForAll(best.EndsLike) ? new(isUsual ? usual!.Value : best.Format, Doubt: question) { IsUsual = isUsual } : throw ask(question);
    }

    private static string Question(List<NoiseFormat> formats) =>
        $"the data cannot tell what its noise numbers are; say which with --noise-format {string.Join(" or ", formats.Select(format => format.Name()))}";

    private sealed class Trial(NoiseFormat format, Dataset dataset, Estimate estimate)
    {
        public NoiseFormat Format => format;

        public double Chi2 { get; } = ChiSquared.Of(dataset, estimate);

        public int Freedom { get; } = ChiSquared.DegreesOfFreedom(dataset);

        public double Misfit => Math.Max(-LogRatio, ExcessWeight * LogRatio);

        private Estimate Estimate => estimate;

        /// <summary>Exact data fits every layout alike.</summary>
        private double LogRatio => Math.Log(Math.Max(Chi2 / Math.Max(Freedom, 1), 1e-6));

        /// <summary>A factor of two, or two standard deviations of chi2 if that is more.</summary>
        private double Margin => Math.Max(Math.Log(2), 2 * Math.Sqrt(2.0 / Freedom));

        /// <summary>A reading that fits too tightly to be right is no reason to reject a looser one.</summary>
        public bool CannotRuleOut(Trial other) => other.Misfit - Misfit < Margin || (LogRatio > Margin / 2 && other.LogRatio < LogRatio);

        public bool EndsLike(Trial other)
        {
            var tolerance = 1e-4 * estimate.Poses.Max(pose => (pose.Position - estimate.Poses[0].Position).Length);
            return estimate.PoseIds.SequenceEqual(other.Estimate.PoseIds)
                && estimate.Poses.Zip(other.Estimate.Poses, (a, b) => a.Position - b.Position)
                    .Concat(estimate.Landmarks.Zip(other.Estimate.Landmarks, (a, b) => a - b))
                    .All(shift => shift.Length <= tolerance);
        }
    }
}
