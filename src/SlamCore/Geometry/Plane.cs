namespace SlamBench.Geometry;

/// <summary>The points x with Normal · (x − Pivot) + AtPivot = 0. It tilts about its pivot.</summary>
internal readonly record struct Plane(Point3 Normal, Point3 Pivot, double AtPivot)
{
    /// <summary>The d of a x + b y + c z + d = 0.</summary>
    public double Offset => At(default);

    /// <summary>Two directions in the plane, towards which its normal can tilt.</summary>
    public (Point3 First, Point3 Second) Tangents
    {
        get
        {
            var first = Normal.AnyPerpendicular;
            return (first, Normal.Cross(first));
        }
    }

    /// <exception cref="InputException">The normal is zero.</exception>
    public static Plane Of(Point3 normal, double offset)
    {
        var unit = normal.Unit("the plane's normal");
        return new(unit, default, unit == normal ? offset : offset / normal.Length);
    }

    /// <summary>How far a point lies on the normal's side.</summary>
    public double At(Point3 point) => Normal.Dot(point - Pivot) + AtPivot;

    /// <summary>After a step: two tilts, and then a change in <see cref="AtPivot"/>.</summary>
    public Plane MovedBy(Point3 step)
    {
        var (first, second) = Tangents;
        var tilted = Normal + step.X * first + step.Y * second;
        return step == default ? this : new(1 / tilted.Length * tilted, Pivot, AtPivot + step.Z);
    }
}
