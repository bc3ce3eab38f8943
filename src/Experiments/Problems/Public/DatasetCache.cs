using System.Diagnostics;
using System.Net;
using SlamBench.Files;

namespace SlamBench.Problems;

/// <summary>
/// Keeps public files, and downloads one when it is first named. A file enters only whole and checked, by a rename, so
/// processes that fetch at once do no worse than fetch twice.
/// </summary>
internal sealed record DatasetCache
{
    private const int Tries = 3;

    /// <summary>How long a whole try may take, as a multiple of <see cref="Patience"/>.</summary>
    private const int PatiencesPerTry = 20;

    /// <summary>The pause after a failed try grows by <see cref="Patience"/> over this each time.</summary>
    private const int PausesPerPatience = 30;

    public string Folder { get; init; } = Setting("SLAMBENCH_CACHE") ?? Path.Combine(UserCache(), "slambench");

    /// <summary>The address under which a file is OWNER/REPOSITORY/COMMIT/PATH.</summary>
    public string Mirror { get; init; } = Setting("SLAMBENCH_MIRROR") ?? "https://raw.githubusercontent.com";

    /// <summary>How long the host may send nothing.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(15);

    public Action<string> Report { get; init; } = _ => { };

    public string PathOf(PublicFile file) => Path.Combine(Folder, file.FileName);

    public bool Has(PublicFile file) => Digest.OfFile(PathOf(file)) == file.Sha256;

    /// <summary>Returns the path of the checked file.</summary>
    /// <exception cref="InputException">It could not be had. The message says which file to put where.</exception>
    public string Fetch(PublicFile file)
    {
        if (Has(file))
        {
            return PathOf(file);
        }

        var address = $"{Mirror.TrimEnd('/')}/{file.Repository}/{file.Commit}/{file.Path}";
        if (!Uri.TryCreate(address, UriKind.Absolute, out var uri) || uri.Scheme is not ("http" or "https"))
        {
            throw new InputException(
                $"SLAMBENCH_MIRROR must be an http or https address, not {InputException.Quote(Mirror)}");
        }

        Report(Invariant($"downloading {file.Name} ({file.Bytes:N0} bytes) from {uri.Host}"));
        var bytes = DownloadWithRetries(file, uri);
        BackUpOtherContents(file);
        OutputFiles.WriteBytes(PathOf(file), bytes);
        return PathOf(file);
    }

    private static string? Setting(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    private static string UserCache()
    {
        if (OperatingSystem.IsWindows())
        {
            return Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData);
        }

        var home = Environment.GetFolderPath(
            Environment.SpecialFolder.UserProfile, Environment.SpecialFolderOption.DoNotVerify);
        return OperatingSystem.IsMacOS()
            ? Path.Combine(home, "Library", "Caches")
            : Setting("XDG_CACHE_HOME") ?? Path.Combine(home, ".cache");
    }

    private static bool IsDownloadFailure(Exception e) =>
        e is HttpRequestException or IOException or OperationCanceledException or InvalidDataException;

    private static bool IsPermanent(Exception e) => e is HttpRequestException
    {
        StatusCode: HttpStatusCode.NotFound or HttpStatusCode.Gone or HttpStatusCode.Unauthorized,
    };

    private static void RequirePublished(PublicFile file, ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length != file.Bytes)
        {
            var size = bytes.Length > file.Bytes ? "more than" : $"{bytes.Length} bytes, not";
            throw new InvalidDataException(Invariant($"its size is {size} {file.Bytes} bytes"));
        }

        if (Digest.Of(bytes) != file.Sha256)
        {
            throw new InvalidDataException("its SHA-256 is not that of the published file");
        }
    }

    /// <summary>Other contents under our name may be the user's own work.</summary>
    private void BackUpOtherContents(PublicFile file)
    {
        var path = PathOf(file);
        if (Digest.OfFile(path) is null)
        {
            return;
        }

        var found = File.ReadAllBytes(path);
        var digest = Digest.Of(found);
        if (digest != file.Sha256)
        {
            var aside = $"{path}.{digest[..8]}.other";
            OutputFiles.WriteBytes(aside, found);
            Report($"{path} was not the published file; its contents are kept in {aside}");
        }
    }

    private byte[] DownloadWithRetries(PublicFile file, Uri uri)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return Download(file, uri).GetAwaiter().GetResult();
            }
            catch (Exception e) when (IsDownloadFailure(e))
            {
                var cause = e is OperationCanceledException ? "it timed out" : e.Message.TrimEnd('.');
                if (IsPermanent(e) || attempt == Tries)
                {
                    throw new InputException($"cannot download {file.Name}: {cause}. "
                        + $"To do without, save {file.Path} of github.com/{file.Repository} at commit {file.Commit} "
                        + Invariant($"as {PathOf(file)} ({file.Bytes} bytes, SHA-256 {file.Sha256})"));
                }

                Report($"{file.Name}: {cause}; trying again");
                Thread.Sleep(Patience * attempt / PausesPerPatience);
            }
        }
    }

    private async Task<byte[]> Download(PublicFile file, Uri uri)
    {
        using var client = new HttpClient { Timeout = Timeout.InfiniteTimeSpan };
        using var whole = new CancellationTokenSource(PatiencesPerTry * Patience);
        using var silence = CancellationTokenSource.CreateLinkedTokenSource(whole.Token);
        silence.CancelAfter(Patience);
        using var response = await client
            .GetAsync(uri, HttpCompletionOption.ResponseHeadersRead, silence.Token)
            .ConfigureAwait(false);
        response.EnsureSuccessStatusCode();
        using var body = await response.Content.ReadAsStreamAsync(silence.Token).ConfigureAwait(false);

        // One byte more than is due shows a file that is too long, without reading the rest.
        var bytes = new byte[file.Bytes + 1];
        var count = 0;
        var sinceReport = Stopwatch.StartNew();
        while (count < bytes.Length)
        {
            var read = await body.ReadAsync(bytes.AsMemory(count), silence.Token).ConfigureAwait(false);
            if (read == 0)
            {
                break;
            }

            count += read;
            silence.CancelAfter(Patience);
            if (sinceReport.Elapsed.TotalSeconds >= 1)
            {
                Report(Invariant($"{file.Name}: {100L * count / file.Bytes}%"));
                sinceReport.Restart();
            }
        }

        RequirePublished(file, bytes.AsSpan(0, count));
        return bytes[..count];
    }
}
