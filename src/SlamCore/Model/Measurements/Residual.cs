namespace SlamBench.Model;

/// <summary>
/// Room for one measurement's error and Jacobian. A vertex's step is a shift and then a small turn, both on the
/// world's axes, and the Jacobian has a column for each of those numbers.
/// </summary>
/// <param name="storage">Zero, and of length <see cref="Capacity"/>.</param>
internal readonly ref struct Residual(Span<double> storage)
{
    public const int Capacity = Longest + 2 * Longest * Longest;

    private const int Longest = Space.AxesInSpace;

    private readonly Span<double> storage = storage;

    public Span<double> Error => storage[..Longest];

    /// <summary>The derivative of one entry of the error by one unknown of the first or the second vertex.</summary>
    public ref double Derivative(int row, int vertex, int unknown) =>
        ref storage[Longest + (vertex * Longest + row) * Longest + unknown];

    /// <summary>
    /// Makes the error a difference from the first vertex's leading unknowns, whose Jacobian is the identity.
    /// </summary>
    public void SetDifference(params ReadOnlySpan<double> error)
    {
        error.CopyTo(Error);
        for (var i = 0; i < error.Length; i++)
        {
            Derivative(i, 0, i) = 1;
        }
    }

    /// <summary>Sets one entry's derivatives by three successive unknowns.</summary>
    public void SetDerivatives(int row, int vertex, int firstUnknown, Point3 gradient)
    {
        for (var axis = 0; axis < 3; axis++)
        {
            Derivative(row, vertex, firstUnknown + axis) = gradient[axis];
        }
    }
}
