namespace SlamBench.Solvers;

/// <summary>A hypothesis: which pose edges and sightings are inliers, and an estimate near their minimum.</summary>
/// <param name="IsKept">By measurement.</param>
/// <param name="Estimate">Of all vertices.</param>
/// <param name="Evictions">By measurement: how often it has been admitted and thrown out again.</param>
internal sealed record Selection(bool[] IsKept, IEstimate Estimate, byte[] Evictions)
{
    public Selection(bool[] isKept, IEstimate estimate)
        : this(isKept, estimate, new byte[isKept.Length])
    {
    }

    public IEstimate Estimate { get; } = Estimate;

    /// <summary>The estimate as planar and 3D graphs share it.</summary>
    public Estimate3 InSpace => field ??= Estimate.InSpace;

    /// <summary>How well the inliers fit. It is null until the selection has stopped changing.</summary>
    public FitSummary? Fit { get; init; }

    /// <summary>Whether it was still changing when growth ran out of rounds.</summary>
    public bool IsCutShort { get; init; }

    public bool KeepsAll => !IsKept.Contains(false);

    public bool KeepsSameAs(Selection other) => IsKept.AsSpan().SequenceEqual(other.IsKept);

    /// <summary>The same inliers at another estimate.</summary>
    public Selection At(IEstimate estimate) => new(IsKept, estimate, Evictions);

    /// <summary>A copy that keeps one more measurement.</summary>
    public Selection With(int index)
    {
        var copy = Copy();
        copy.IsKept[index] = true;
        return copy;
    }

    /// <summary>One that can be changed without changing this.</summary>
    public Selection Copy() =>
        this with { IsKept = [.. IsKept], Evictions = [.. Evictions], Fit = null, IsCutShort = false };
}
