using static System.FormattableString;

namespace SlamBench.Formats;

/// <summary>The layout in which a file's noise is read, and why.</summary>
/// <param name="Format">The layout.</param>
/// <param name="Evidence">What solving showed, if it came to that.</param>
/// <param name="Doubt">
/// Set if another layout would give the same estimate, but another chi2 and other covariances.
/// </param>
internal sealed record NoiseChoice(NoiseFormat Format, string? Evidence = null, string? Doubt = null)
{
    /// <summary>
    /// Many good files overstate their noise and few understate it, so a chi2 above its degrees of
    /// freedom counts this much more.
    /// </summary>
    private const double ExcessWeight = 4;

    /// <summary>Whether, in spite of any doubt, it is what the file's tags most often mean.</summary>
    public bool IsUsual { get; private init; }

    /// <summary>Whether it is that of EDGE3 lines.</summary>
    public bool IsSpatial { get; init; }

    public string Describe() =>
        $"noise read as {Format.Describe(IsSpatial)}{(Evidence is null ? "" : $": {Evidence}")}";

    /// <param name="plausible">The layouts that the numbers allow.</param>
    /// <param name="usual">What the file's tags most often mean, if that is known.</param>
    /// <param name="read">Makes the graph under a layout, leaving out what is invalid there.</param>
    /// <param name="ask">Makes the error for a file that cannot tell.</param>
    public static NoiseChoice Of(
        List<NoiseFormat> plausible,
        NoiseFormat? usual,
        Func<NoiseFormat, FactorGraph> read,
        Func<string, InputException> ask)
    {
        if (plausible is [var only])
        {
            return new(only);
        }

        var datasets = plausible.ConvertAll(format => read(format));
        IEstimate[] found = [.. datasets.Select(LayoutJudge.RoughMinimum).OfType<IEstimate>()];
        if (found.Length < datasets.Count)
        {
            if (usual is not { } fallback || !plausible.Contains(fallback))
            {
                throw ask(Question(plausible));
            }

            return new(fallback, Doubt: Question(plausible)) { IsUsual = true };
        }

        var unranked = plausible.Select((format, i) => new Trial(format, datasets[i], found[i]));
        List<Trial> trials = [.. unranked.OrderBy(trial => trial.Misfit)];
        var best = trials[0];
        var tied = trials.FindAll(best.CannotRuleOut);
        var evidence = Invariant($"with {best.Freedom} degrees of freedom, chi2 is ")
            + string.Join(", ", trials.Select(trial => Invariant($"{trial.Chi2:G4} as {trial.Format.Name()}")));
        if (tied.Count == 1)
        {
            return new(best.Format, evidence);
        }

        var question = $"{evidence}, so {Question(tied.ConvertAll(trial => trial.Format))}";
        if (!tied.TrueForAll(best.EndsLike))
        {
            throw ask(question);
        }

        var isUsual = tied.Exists(trial => trial.Format == usual);
        return new(isUsual ? usual!.Value : best.Format, Doubt: question) { IsUsual = isUsual };
    }

    private static string Question(List<NoiseFormat> formats)
    {
        var names = string.Join(" or ", formats.Select(format => format.Name()));
        return $"the data cannot tell what its noise numbers are; say which with --noise-format {names}";
    }

    private sealed class Trial(NoiseFormat format, FactorGraph dataset, IEstimate estimate)
    {
        /// <summary>The floor on chi2 per degree of freedom. Exact data fits every layout alike.</summary>
        private const double LeastRatio = 1e-6;

        /// <summary>Estimates are alike if no vertex differs by more than this share of the route's reach.</summary>
        private const double AlikeShare = 1e-4;

        public NoiseFormat Format => format;

        public double Chi2 { get; } = dataset.Chi2(estimate);

        public int Freedom { get; } = dataset.DegreesOfFreedom;

        public double Misfit => Math.Max(-LogRatio, ExcessWeight * LogRatio);

        private Estimate3 Estimate { get; } = estimate.InSpace;

        private double LogRatio => Math.Log(Math.Max(Chi2 / Math.Max(Freedom, 1), LeastRatio));

        /// <summary>A factor of two, or two standard deviations of chi2 if that is more.</summary>
        private double Margin => Math.Max(Math.Log(2), 2 * Math.Sqrt(2.0 / Freedom));

        /// <summary>A reading that fits too tightly to be right is no reason to reject a looser one.</summary>
        public bool CannotRuleOut(Trial other) =>
            other.Misfit - Misfit < Margin || (LogRatio > Margin / 2 && other.LogRatio < LogRatio);

        public bool EndsLike(Trial other)
        {
            var reach = Estimate.Poses.Max(pose => (pose.Position - Estimate.Poses[0].Position).Length);
            var tolerance = AlikeShare * reach;
            var poseShifts = Estimate.Poses.Zip(other.Estimate.Poses, (a, b) => a.Position - b.Position);
            var landmarkShifts = Estimate.Landmarks.Zip(other.Estimate.Landmarks, (a, b) => a - b);
            return Estimate.PoseIds.SequenceEqual(other.Estimate.PoseIds)
                && poseShifts.Concat(landmarkShifts).All(shift => shift.Length <= tolerance);
        }
    }
}
