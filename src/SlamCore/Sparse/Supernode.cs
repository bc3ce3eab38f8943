namespace SlamBench.Sparse;

/// <summary>
/// One dense front. Its first <see cref="Width"/> columns are a column-major panel of the factor; the rest is
/// a square update for its parent. Both parts are padded with zeros to whole tiles.
/// </summary>
internal struct Supernode
{
    /// <summary>The number of unknowns eliminated here.</summary>
    public int Columns;

    /// <summary>The number of later unknowns that they are coupled to.</summary>
    public int Rows;

    public int Parent;

    /// <summary>The head of the list of children, or <see cref="EliminationTree.None"/>.</summary>
    public int FirstChild;

    public int NextSibling;

    /// <summary>Where its unknowns start in a vector in elimination order.</summary>
    public int FirstColumn;

    /// <summary>Where its rows start in the per-row tables of <see cref="SymbolicFactor"/>.</summary>
    public int FirstRow;

    /// <summary>How many of <see cref="SymbolicFactor.Runs"/> are its own, from <see cref="FirstRow"/> on.</summary>
    public int RunCount;

    /// <summary>Its stretch of <see cref="SymbolicFactor.Placements"/>.</summary>
    public int FirstPlacement, PlacementCount;

    public int PanelOffset;

    public int UpdateOffset;

    public readonly int Width => DenseFront.Padded(Columns);

    public readonly int UpdateSize => DenseFront.Padded(Rows);

    public readonly int Height => Width + UpdateSize;

    public readonly bool IsSmall => Height <= SmallFront.Tallest;

    /// <summary>From one column to the next where the front is assembled.</summary>
    public readonly int Stride => IsSmall ? SmallFront.Stride : Height;
}
