namespace SlamBench.Scoring;

/// <summary>How well a solver told false measurements from true ones. A share of nothing counts as 1.</summary>
internal sealed record Rejection(double Precision, double Recall)
{
    public static Rejection Of(IReadOnlyList<int> rejected, bool[] isFalse)
    {
        var distinct = rejected.ToHashSet();
        double rejectedOutliers = distinct.Count(index => isFalse.ElementAtOrDefault(index));
        var outliers = isFalse.Count(isOutlier => isOutlier);
        var precision = distinct.Count > 0 ? rejectedOutliers / distinct.Count : 1;
        var recall = outliers > 0 ? rejectedOutliers / outliers : 1;
        return new(precision, recall);
    }
}
