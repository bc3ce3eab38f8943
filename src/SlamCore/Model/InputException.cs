namespace SlamBench.Model;

/// <summary>Bad input. The message is written for the user, and names the file and line where there is one.</summary>
/// <param name="message">What is wrong.</param>
public sealed class InputException(string message) : Exception(message)
{
    /// <summary>The pose at fault, so that a reader can find its line.</summary>
    internal VertexId? Pose { get; init; }

    internal static InputException At(string file, long line, string cause) =>
        new(FormattableString.Invariant($"{file}: line {line}: {cause}"));

    internal static InputException In(string file, string cause) => new($"{file}: {cause}");

    /// <summary>Runs code that knows no file name, and puts this one in front of any error that it finds.</summary>
    internal static T Blaming<T>(string file, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException e)
        {
            throw In(file, e.Message);
        }
    }

    /// <summary>Quotes a piece of the input, short and free of control characters.</summary>
    internal static string Quote(ReadOnlySpan<char> text)
    {
        const int Longest = 40;
        var shown = text[..Math.Min(text.Length, Longest)].ToArray().Select(c => char.IsControl(c) ? '?' : c);
        return $"'{string.Concat(shown)}{(text.Length > Longest ? "..." : "")}'";
    }
}
