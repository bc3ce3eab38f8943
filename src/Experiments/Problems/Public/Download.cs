using System.Diagnostics;
using System.Net;
using System.Net.Http.Headers;
using System.Security.Authentication;
using System.Text;
using SlamBench.Files;

namespace SlamBench.Problems;

/// <summary>Fetches the bytes of one public file, in up to three tries, and checks them.</summary>
/// <param name="file">Which.</param>
/// <param name="mirror">The address under which a file is OWNER/REPOSITORY/COMMIT/PATH.</param>
/// <param name="patience">How long the host may send nothing. The other waits are multiples of it.</param>
/// <param name="report">Takes lines of progress.</param>
internal sealed class Download(PublicFile file, string mirror, TimeSpan patience, Action<string> report)
{
    private const int Tries = 3;

    private readonly Uri address = AddressOf(file, mirror);
    private readonly TimeSpan longestTry = 20 * patience, longestPause = 4 * patience, usualPause = patience / 30;

    /// <summary>How long the host's last answer asked us to stay away.</summary>
    private TimeSpan retryAfter;

    /// <param name="fallback">Where the user can put the file by hand.</param>
    /// <exception cref="InputException">It could not be had.</exception>
    public byte[] Run(string fallback)
    {
        report(Invariant($"downloading {file.Name} ({file.Bytes:N0} bytes) from {address.Host}"));
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return Try().GetAwaiter().GetResult();
            }
            catch (Exception e) when (IsFailure(e))
            {
                var cause = CauseOf(e);
                if (IsPermanent(e) || attempt == Tries || retryAfter > longestPause)
                {
                    throw new InputException($"cannot download {file.Name}: {cause}. "
                        + $"To do without, save {file.Path} of github.com/{file.Repository} at commit {file.Commit} "
                        + Invariant($"as {fallback} ({file.Bytes} bytes, SHA-256 {file.Sha256})"));
                }

                report($"{file.Name}: {cause}; trying again");
                Thread.Sleep(retryAfter > attempt * usualPause ? retryAfter : attempt * usualPause);
            }
        }
    }

    private static Uri AddressOf(PublicFile file, string mirror)
    {
        var text = $"{mirror.TrimEnd('/')}/{file.Repository}/{file.Commit}/{file.Path}";
        if (!Uri.TryCreate(text, UriKind.Absolute, out var uri) || uri.Scheme is not ("http" or "https"))
        {
            // What stands before an @ may be a password.
            var shown = mirror.LastIndexOf('@') is >= 0 and var at ? $"…{mirror[at..]}" : mirror;
            throw new InputException(
                $"SLAMBENCH_MIRROR must be an http or https address, not {InputException.Quote(shown)}");
        }

        return uri is { UserInfo.Length: > 0, Scheme: "http", IsLoopback: false }
            ? throw new InputException(
                "SLAMBENCH_MIRROR has credentials, which http would send in the clear; use https")
            : uri;
    }

    /// <summary>A damaged Brotli stream throws the last of these.</summary>
    private static bool IsFailure(Exception e) => e is HttpRequestException or IOException
        or OperationCanceledException or InvalidDataException or InvalidOperationException;

    private static bool IsPermanent(Exception e) => e is HttpRequestException
    {
        StatusCode: HttpStatusCode.NotFound or HttpStatusCode.Gone or HttpStatusCode.Unauthorized,
    } or { InnerException: AuthenticationException };

    private string CauseOf(Exception e)
    {
        var cause = e switch
        {
            OperationCanceledException => "it timed out",
            HttpRequestException { HttpRequestError: HttpRequestError.SecureConnectionError } =>
                $"TLS failed: {e.GetBaseException().Message}",
            _ => e.Message,
        };
        var wait = Invariant($", and the host asks for a wait of {Math.Ceiling(retryAfter.TotalSeconds)} s");
        return cause.TrimEnd('.') + (retryAfter > TimeSpan.Zero ? wait : "");
    }

    private async Task<byte[]> Try()
    {
        retryAfter = TimeSpan.Zero;
        using var handler = new SocketsHttpHandler { AutomaticDecompression = DecompressionMethods.All };
        using var client = new HttpClient(handler) { Timeout = Timeout.InfiniteTimeSpan };
        using var request = new HttpRequestMessage(HttpMethod.Get, address) { Headers = { Authorization = Login() } };
        using var whole = new CancellationTokenSource(longestTry);
        using var silence = CancellationTokenSource.CreateLinkedTokenSource(whole.Token);
        silence.CancelAfter(patience);
        using var response = await client
            .SendAsync(request, HttpCompletionOption.ResponseHeadersRead, silence.Token)
            .ConfigureAwait(false);
        if (!response.IsSuccessStatusCode && response.Headers.RetryAfter is { } asked)
        {
            retryAfter = asked.Delta ?? asked.Date!.Value - (response.Headers.Date ?? DateTimeOffset.UtcNow);
        }

        response.EnsureSuccessStatusCode();
        return await ReadBody(response, silence).ConfigureAwait(false);
    }

    /// <summary>The address's USER:PASSWORD. The client drops this header at a redirect.</summary>
    private AuthenticationHeaderValue? Login()
    {
        var pair = address.UserInfo.Contains(':', StringComparison.Ordinal) ? address.UserInfo : $"{address.UserInfo}:";
        var bytes = Encoding.UTF8.GetBytes(Uri.UnescapeDataString(pair));
        return address.UserInfo.Length > 0 ? new("Basic", Convert.ToBase64String(bytes)) : null;
    }

    private async Task<byte[]> ReadBody(HttpResponseMessage response, CancellationTokenSource silence)
    {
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
            silence.CancelAfter(patience);
            if (sinceReport.Elapsed.TotalSeconds >= 1)
            {
                report(Invariant($"{file.Name}: {100L * count / file.Bytes}%"));
                sinceReport.Restart();
            }
        }

        RequirePublished(bytes.AsSpan(0, count));
        return bytes[..count];
    }

    private void RequirePublished(ReadOnlySpan<byte> bytes)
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
}
