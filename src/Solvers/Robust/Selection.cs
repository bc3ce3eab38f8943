namespace SlamBench.Solvers;

/// <summary>A hypothesis: which pose edges and sightings are inliers, and an estimate near their minimum.</summary>
/// <param name="isKept">By measurement.</param>
/// <param name="estimate">Of all vertices.</param>
/// <param name="evictions">By measurement; null if none has been evicted.</param>
internal sealed class Selection(bool[] isKept, IEstimate estimate, byte[]? evictions = null)
{
    private Estimate3? inSpace;

    public bool[] IsKept { get; } = isKept;

    public IEstimate Estimate { get; } = estimate;

    /// <summary>By measurement: how often it has been admitted and thrown out again.</summary>
    public byte[] Evictions { get; } = evictions ?? new byte[isKept.Length];

    /// <summary>The estimate as planar and 3D graphs share it.</summary>
    public Estimate3 InSpace => inSpace ??= Estimate.InSpace;

    /// <summary>How well the inliers fit. It is null until the selection has stopped changing.</summary>
    public FitSummary? Fit { get; private init; }

    /// <summary>Whether it was still changing when growth ran out of rounds.</summary>
    public bool IsCutShort { get; private init; }

    public bool KeepsAll => !IsKept.Contains(false);

    public int RejectedCount => IsKept.AsSpan().Count(false);

    public bool Keeps(Stretch stretch) => stretch.Steps.All(step => IsKept[step]);

    public bool KeepsSameAs(Selection other) => IsKept.AsSpan().SequenceEqual(other.IsKept);

    /// <summary>The same inliers at another estimate.</summary>
    public Selection At(IEstimate other) => new(IsKept, other, Evictions);

    /// <summary>The same as a finished hypothesis.</summary>
    public Selection SettledAt(FitSummary fit, bool isCutShort = false) =>
        new(IsKept, Estimate, Evictions) { inSpace = inSpace, Fit = fit, IsCutShort = isCutShort };

    /// <summary>A copy that keeps one more measurement.</summary>
    public Selection With(int index)
    {
        var copy = Copy();
        copy.IsKept[index] = true;
        return copy;
    }

    /// <summary>One that can be changed without changing this.</summary>
    public Selection Copy() => new([.. IsKept], Estimate, [.. Evictions]) { inSpace = inSpace };

    /// <summary>A copy in which what has been evicted is a candidate again.</summary>
    public Selection Reopened() => new([.. IsKept], Estimate);
}
