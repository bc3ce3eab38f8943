namespace SlamBench.Solvers;

/// <summary>
/// The odds that one of the <see cref="RoughSteps"/> is false. Its loop may be too loose to misfit by much. But if the
/// loop is out by just what sets the step apart from its neighbours, that is hardly chance.
/// </summary>
/// <param name="OverMeasured">The log of how much likelier its repair is than what it measured.</param>
/// <param name="OverOutlier">The same against a false closure in its loop, which could put the step anywhere.</param>
internal sealed record RepairOdds(double OverMeasured, double OverOutlier)
{
    /// <summary>From these log odds on, a step that is kept is worth a warning.</summary>
    public const double Doubtful = 2;

    /// <summary>From these on, the step may be overruled.</summary>
    public const double Clear = 5;

    public bool AreDoubtful => Math.Min(OverMeasured, OverOutlier) >= Doubtful;

    public bool AreClear => Math.Min(OverMeasured, OverOutlier) >= Clear;

    /// <summary>Of a step that a settled selection rejects; null if it has no repair.</summary>
    public static RepairOdds? Of(DoubtedGraph doubted, Selection selection, int step)
    {
        var (examination, fit) = (doubted.Examine(selection), selection.Fit!);
        if (!doubted.Repairs.Contains(step)
            || examination.Outliers.Find(one => one.Index == step) is not { Repaired: not null } measured)
        {
            return null;
        }

        // The rest may be only a few closures side by side, which agree far better than a loop does. So the measured
        // step may raise the scale of the noise. The repair may not, or it could miss by any amount.
        var raised = Math.Max(fit.NoiseScale, fit.Less(-measured.Distance, -doubted.Graph.PoseSize).NoiseScale);
        return new(
            LogOverMeasured(examination.Model, measured, raised),
            LogOverOutlier(examination.Model, measured, fit.NoiseScale));
    }

    /// <summary>The <see cref="OverMeasured"/> of a step that has a repair.</summary>
    public static double LogOverMeasured(OutlierModel model, Innovation step, double scale) =>
        LogOverOutlier(model, step, scale) - model.LogOdds(step, scale);

    /// <summary>Any of the steps that are alike could have been the false one, so they share the odds.</summary>
    private static double LogOverOutlier(OutlierModel model, Innovation step, double scale) =>
        model.LogOdds(step with { Distance = step.Repaired!.Distance }, scale) - Math.Log(step.Repaired.Alike);
}
