namespace SlamBench.Grid;

/// <summary>What is wrong with a run's measurements. All but the first two need a graph with loop closures.</summary>
public enum OutlierKind
{
    /// <summary>Closures between random places, and wrong landmark ids. Each is drawn by itself.</summary>
    Independent,

    /// <summary>The same in runs of five that agree, as look-alike places give.</summary>
    Consistent,

    /// <summary>Further closures beside true ones, each 2 to 5 m out along the direction of travel.</summary>
    Aliased,

    /// <summary>Some of the closures are moved by 1 to 3 m.</summary>
    Displaced,

    /// <summary>False closures between poses that are at most 20 apart.</summary>
    Local,

    /// <summary>One step of odometry inside a loop is 3 m out.</summary>
    Slip,

    /// <summary>One step of odometry inside a loop is 0.5 rad out.</summary>
    Skid,

    /// <summary>One step of odometry inside a loop is missing, and there are independent outliers.</summary>
    Sessions,
}

internal static class OutlierKinds
{
    /// <summary>The values of --outlier-kind, in the order of the enumeration.</summary>
    public static string[] Names { get; } = [.. Enum.GetValues<OutlierKind>().Select(Name)];

    public static string Name(this OutlierKind kind) => kind.ToString().ToLowerInvariant();
}
