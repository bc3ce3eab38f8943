using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using System.Text.RegularExpressions;

namespace SlamBench.Files;

/// <summary>
/// JSON documents with snake_case names. Reading allows comments and trailing commas, and reports errors by line.
/// </summary>
internal static partial class JsonFile
{
    private static readonly JsonSerializerOptions Indented = new()
    {
        // Named outright, since file-based C# programs turn the implicit one off.
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        PropertyNameCaseInsensitive = true,
        Converters =
        {
            new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false),
            new WholeNumbers(),
        },
        ReadCommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
        AllowDuplicateProperties = false,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        WriteIndented = true,
        NewLine = "\n",
    };

    private static readonly JsonSerializerOptions Compact = new(Indented) { WriteIndented = false };

    public static T Read<T>(string path)
    {
        var text = TextInput.ReadAll(path);
        if (string.IsNullOrWhiteSpace(text))
        {
            throw InputException.In(path, "the file is empty");
        }

        try
        {
            return JsonSerializer.Deserialize<T>(text, Indented)
                ?? throw InputException.In(path, "the file holds only 'null'");
        }
        catch (JsonException e)
        {
            throw InputException.At(path, (e.LineNumber ?? 0) + 1, Explain(e));
        }
    }

    public static string Write<T>(T value, bool indented = true) =>
        JsonSerializer.Serialize(value, indented ? Indented : Compact) + "\n";

    /// <summary>The serializer's messages speak of .NET types, which mean nothing to whoever wrote the file.</summary>
    private static string Explain(JsonException e)
    {
        if (MissingNames().Match(e.Message) is { Success: true } missing)
        {
            return $"{missing.Groups[1].Value} is missing";
        }

        if (UnknownName().Match(e.Message) is { Success: true } unknown)
        {
            return $"{unknown.Groups[1].Value} is not a known setting";
        }

        if (e.Message.StartsWith("Duplicate", StringComparison.Ordinal))
        {
            return $"{e.Path} is given twice";
        }

        return e.InnerException is JsonException syntax
            ? $"not valid JSON: {syntax.Message.Split(" LineNumber")[0]}"
            : $"{e.Path} has the wrong kind of value";
    }

    [GeneratedRegex(@"missing required properties.*?: (.*?)\.?$")]
    private static partial Regex MissingNames();

    [GeneratedRegex("property ('.*') could not be mapped")]
    private static partial Regex UnknownName();

    /// <summary>JSON has one kind of number, and many writers spell a whole one 0.0.</summary>
    private sealed class WholeNumbers : JsonConverter<int>
    {
        public override int Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.GetDouble() is var value && value == (int)value ? (int)value : throw new JsonException();

        public override void Write(Utf8JsonWriter writer, int value, JsonSerializerOptions options) =>
            writer.WriteNumberValue(value);
    }
}
