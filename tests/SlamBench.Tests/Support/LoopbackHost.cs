using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace SlamBench.Tests;

/// <summary>A file host on this machine, whose every answer a test writes byte by byte.</summary>
internal sealed class LoopbackHost : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private int requests;

    /// <param name="answer">Given the path, the number of the request from 1, and the connection.</param>
    public LoopbackHost(Action<string, int, Stream> answer)
    {
        listener.Start();
        new Thread(() => Quietly(() =>
        {
            while (true)
            {
                var client = listener.AcceptTcpClient();
                new Thread(() => Quietly(() => Serve(client, answer))) { IsBackground = true }.Start();
            }
        }))
        { IsBackground = true }.Start();
    }

    public string Address => $"http://{listener.LocalEndpoint}";

    public int Requests => requests;

    /// <summary>Those of all requests.</summary>
    public ConcurrentQueue<string> Headers { get; } = [];

    public static void Head(Stream connection, int status, long length, string header = "Server: test") =>
        connection.Write(Encoding.ASCII.GetBytes(
            Invariant($"HTTP/1.1 {status} X\r\n{header}\r\nContent-Length: {length}\r\nConnection: close\r\n\r\n")));

    public static void Send(Stream connection, byte[] body)
    {
        Head(connection, 200, body.Length);
        connection.Write(body);
    }

    public void Dispose() => listener.Dispose();

    private static void Quietly(Action work)
    {
        try
        {
            work();
        }
        catch (Exception e) when (e is SocketException or IOException or InvalidOperationException)
        {
            // The client has given up, or the test has ended.
        }
    }

    private void Serve(TcpClient client, Action<string, int, Stream> answer)
    {
        using (client)
        {
            using var reader = new StreamReader(client.GetStream(), leaveOpen: true);
            var path = reader.ReadLine()?.Split(' ')[1] ?? "";
            while (reader.ReadLine() is { Length: > 0 } header)
            {
                Headers.Enqueue(header);
            }

            answer(path, Interlocked.Increment(ref requests), client.GetStream());
        }
    }
}
