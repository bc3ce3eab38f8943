using System.IO.Compression;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using SlamBench.Files;
using SlamBench.Problems;

namespace SlamBench.Tests;

public class DownloadTests
{
    private static readonly byte[] Body = [.. Enumerable.Range(0, 5000).Select(i => (byte)i)];

    private static readonly PublicFile Tiny =
        new("tiny", "owner/repo", "abc123", "t.g2o", Body.Length, Digest.Of(Body), 1, "planar");

    private readonly List<string> reports = [];

    /// <summary>This host serves nothing until the wait is over, and the usual pauses would end before that.</summary>
    [Fact]
    public void A_host_that_asks_for_a_wait_gets_it()
    {
        DateTime? first = null;
        using var host = new LoopbackHost((_, _, to) =>
        {
            first ??= DateTime.UtcNow;
            if (DateTime.UtcNow - first < TimeSpan.FromSeconds(1.9))
            {
                LoopbackHost.Head(to, 429, 0, "Retry-After: 2");
                return;
            }

            LoopbackHost.Send(to, Body);
        });

        Assert.Equal(Body, Fetch(host.Address));
        Assert.Contains(reports, report => report.Contains("a wait of 2 s"));
    }

    [Theory]
    [InlineData("Retry-After: 3600")]
    [InlineData("Date: Mon, 01 Jan 2024 10:00:00 GMT\r\nRetry-After: Mon, 01 Jan 2024 11:00:00 GMT")]
    public void A_long_wait_is_left_to_the_user(string header)
    {
        using var host = new LoopbackHost((_, _, to) => LoopbackHost.Head(to, 503, 0, header));

        Assert.Contains("a wait of 3600 s", Refusal(host.Address));
        Assert.Equal(1, host.Requests);
    }

    [Theory]
    [InlineData("gzip")]
    [InlineData("deflate")]
    [InlineData("br")]
    public void A_compressed_body_is_decoded_and_a_damaged_one_refused(string encoding)
    {
        var packed = new MemoryStream();
        using (Stream packer = encoding switch
        {
            "gzip" => new GZipStream(packed, CompressionMode.Compress),
            "br" => new BrotliStream(packed, CompressionMode.Compress),
            _ => new ZLibStream(packed, CompressionMode.Compress),
        })
        {
            packer.Write(Body);
        }

        using var host = new LoopbackHost((_, request, to) =>
        {
            byte[] bytes = request == 1 ? packed.ToArray() : [.. Enumerable.Repeat<byte>(255, 99)];
            LoopbackHost.Head(to, 200, bytes.Length, $"Content-Encoding: {encoding}");
            to.Write(bytes);
        });

        Assert.Equal(Body, Fetch(host.Address));
        Assert.Contains("cannot download tiny", Refusal(host.Address));
    }

    [Fact]
    public void Credentials_are_sent_and_never_shown()
    {
        using var host = new LoopbackHost((_, _, to) => LoopbackHost.Head(to, 401, 0));

        var message = Refusal(host.Address.Replace("//", "//ann:se%40cret@"));

        Assert.Contains($"Authorization: Basic {Convert.ToBase64String("ann:se@cret"u8)}", host.Headers);
        Assert.DoesNotContain("cret", string.Concat([message, .. reports]));
    }

    /// <summary>The address is refused as it is read, so nothing is sent.</summary>
    [Theory]
    [InlineData("http://ann:secret@mirror.invalid", "use https")]
    [InlineData("ftp://ann:secret@mirror.invalid", "must be an http or https address")]
    public void Credentials_are_not_sent_in_the_clear(string mirror, string cause)
    {
        var message = Assert.Throws<InputException>(() => new Download(Tiny, mirror, default, reports.Add)).Message;

        Assert.Contains(cause, message);
        Assert.DoesNotContain("secret", message);
    }

    [LinuxFact]
    public async Task A_failure_of_TLS_gives_its_cause()
    {
        using var key = ECDsa.Create();
        using var certificate = new CertificateRequest("CN=test", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var serving = Task.Run(() =>
        {
            using var client = listener.AcceptTcpClient();
            using var secure = new SslStream(client.GetStream());
            return Record.Exception(() => secure.AuthenticateAsServer(certificate));
        });

        Assert.Matches("TLS failed: .*certificate", Refusal($"https://{listener.LocalEndpoint}"));
        Assert.True(await serving is null or AuthenticationException or IOException);
    }

    private byte[] Fetch(string mirror) => new Download(Tiny, mirror, TimeSpan.FromSeconds(9), reports.Add).Run("here");

    private string Refusal(string mirror) => Assert.Throws<InputException>(() => Fetch(mirror)).Message;
}
