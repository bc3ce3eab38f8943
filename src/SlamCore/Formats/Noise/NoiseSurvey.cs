namespace SlamBench.Formats;

/// <summary>
/// What a file's noise numbers alone say of their layout: which readings are possible, and not absurd.
/// </summary>
internal sealed class NoiseSurvey
{
    /// <summary>In rad². With a deviation above 1.5 rad, two of them either way go round the whole circle.</summary>
    private const double AbsurdHeadingVariance = 1.5 * 1.5;

    /// <summary>As a multiple of the distance to the landmark.</summary>
    private const double AbsurdPositionDeviation = 3;

    private readonly List<Symmetric3x3> edges = [];
    private readonly List<RelativePosition> points = [];
    private bool hasToroTag;

    public bool IsEmpty => edges.Count + points.Count == 0;

    /// <summary>
    /// Whether the file has <c>BR</c> lines, as the authors' files and our simulated ones do at any level of noise.
    /// </summary>
    public bool HasRangeBearing { get; set; }

    /// <summary>
    /// What the tags most often mean: covariance, or TORO's information where only that order fits. Null if both do.
    /// </summary>
    public NoiseFormat? Usual
    {
        get
        {
            if (!hasToroTag)
            {
                return NoiseFormat.Covariance;
            }

            var toro = Count(NoiseFormat.Toro);
            var covariance = Count(NoiseFormat.Covariance);
            if (toro.Invalid + covariance.Invalid == 0)
            {
                return null;
            }

            return toro.Definite > covariance.Definite ? NoiseFormat.Toro : NoiseFormat.Covariance;
        }
    }

    public void Add(in Symmetric3x3 numbers, bool toroUsesTag)
    {
        hasToroTag |= toroUsesTag;
        edges.Add(numbers);
    }

    public void Add(in RelativePosition numbers) => points.Add(numbers);

    /// <summary>The readings that only solving can tell apart, the usual one first. There is at least one.</summary>
    public List<NoiseFormat> Plausible()
    {
        var usual = Usual ?? NoiseFormat.Covariance;
        NoiseFormat[] all =
        [
            usual,
            NoiseFormat.Information,
            NoiseFormat.Covariance,
            NoiseFormat.Toro,
            NoiseFormat.SqrtInformation,
            NoiseFormat.ToroCovariance,
        ];
        List<NoiseFormat> clean = [], flawed = [];
        foreach (var format in all.Distinct())
        {
            var tally = Count(format);
            if (IsSane(tally, isExempt: format == NoiseFormat.Covariance && HasRangeBearing))
            {
                (tally.Invalid == 0 ? clean : flawed).Add(format);
            }
        }

        // Nearly any numbers are a square root, so a bad line or two must not hand the file to that reading unopposed.
        List<NoiseFormat> plausible = clean is [] or [NoiseFormat.SqrtInformation] ? [.. clean, .. flawed] : clean;
        for (var i = plausible.Count - 1; i > 0; i--)
        {
            var format = plausible[i];
            if (plausible.GetRange(0, i).Exists(earlier => ReadAlike(earlier, format)))
            {
                plausible.RemoveAt(i);
            }
        }

        if (plausible.Count > 0)
        {
            return plausible;
        }

        var onlyInformationFits = Count(NoiseFormat.Information).Invalid == 0 && Count(usual).Invalid > 0;
        return [onlyInformationFits ? NoiseFormat.Information : usual];
    }

    private bool IsSane(Tally tally, bool isExempt) =>
        2 * tally.Definite > edges.Count + points.Count
        && (edges.Count == 0 || 2 * tally.DefiniteEdges > edges.Count)
        && (isExempt || 2 * tally.Absurd <= (edges.Count > 0 ? edges.Count : points.Count));

    private bool ReadAlike(NoiseFormat a, NoiseFormat b) =>
        edges.TrueForAll(numbers => a.Information(numbers) == b.Information(numbers))
        && points.TrueForAll(point => a.Information(point.Information) == b.Information(point.Information));

    private Tally Count(NoiseFormat format)
    {
        var tally = default(Tally);
        foreach (var numbers in edges)
        {
            var information = format.Information(numbers);
            if (information is { HasFullRank: true } definite)
            {
                tally.Definite++;
                tally.DefiniteEdges++;
                tally.Absurd += definite.Inverse().TT > AbsurdHeadingVariance ? 1 : 0;
            }
            else if (tally.Invalid == 0)
            {
                // One is enough to know, and the full test is slow.
                tally.Invalid = information is { } m && CouldBeInformation(m) ? 0 : 1;
            }
        }

        foreach (var (position, numbers) in points)
        {
            var information = format.Information(numbers);
            if (information is { HasFullRank: true } definite)
            {
                tally.Definite++;
                var variance = definite.Inverse().Trace / 2;
                var isAbsurd = variance > AbsurdPositionDeviation * AbsurdPositionDeviation * position.LengthSquared;
                tally.Absurd += edges.Count == 0 && isAbsurd ? 1 : 0;
            }
            else if (tally.Invalid == 0)
            {
                tally.Invalid = information is { } m && CouldBeInformation(new(m, default, 0)) ? 0 : 1;
            }
        }

        return tally;
    }

    private static bool CouldBeInformation(in Symmetric3x3 m) =>
        !(m.TT == 0 && m.Coupling != default)
        && !(m.YY == 0 && m.YT != 0)
        && SymmetricMatrix.Of(m).AsSemiDefinite() is not null;

    private struct Tally
    {
        public int Definite, DefiniteEdges, Absurd, Invalid;
    }
}
