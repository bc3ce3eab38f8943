using System.Text;

namespace SlamBench.Formats;

/// <summary>The one place where bytes become text: it undoes gzip and recognises UTF-8, UTF-16 and UTF-32.</summary>
internal static class TextInput
{
    public static FileStream OpenFile(string path)
    {
        try
        {
            return new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw InputException.In(path, e switch
            {
                _ when Directory.Exists(path) => "is a folder, not a file",
                FileNotFoundException or DirectoryNotFoundException or ArgumentException => "no such file",
                _ => $"cannot be read: {e.Message}",
            });
        }
    }

    public static StreamReader Decode(Stream bytes)
    {
        var input = new PeekedStream(bytes);
        if (input.Head is [0x1f, 0x8b, ..])
        {
            input = new(new CheckedGzipStream(input));
        }

        // Without a byte-order mark, UTF-16 shows in the zero half of its first ASCII characters.
        var encoding = input.Head switch
        {
            [not 0, 0, not 0, 0] => Encoding.Unicode,
            [0, not 0, 0, not 0] => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };
        return new(input, encoding, detectEncodingFromByteOrderMarks: true, bufferSize: 1 << 16);
    }

    /// <summary>A whole file of at most <see cref="InputLimits.DocumentCharacters"/>.</summary>
    public static string ReadAll(string path)
    {
        using var file = OpenFile(path);
        var text = new StringBuilder();
        var block = new char[1 << 16];
        try
        {
            using var reader = Decode(file);
            for (int count; (count = reader.Read(block)) > 0;)
            {
                if (text.Append(block, 0, count).Length > InputLimits.DocumentCharacters)
                {
                    var limit = FormattableString.Invariant($"{InputLimits.DocumentCharacters:N0} characters");
                    throw InputException.In(path, $"is longer than the limit of {limit}");
                }
            }
        }
        catch (InvalidDataException)
        {
            throw InputException.In(path, CheckedGzipStream.Damaged);
        }

        return text.ToString();
    }
}
