using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace BossActors.Benchmarks;

/// <summary>
/// Passes connections on loopback to another port, and holds back what goes there, which makes each round trip that
/// much longer.
/// </summary>
internal sealed class Relay : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly IPEndPoint target;
    private readonly TimeSpan delay;
    private long pieces,
        heldTicks;

    public Relay(IPEndPoint target, TimeSpan delay)
    {
        (this.target, this.delay) = (target, delay);
        listener.Start();
        Spawn(() =>
        {
            while (true)
                Serve(listener.AcceptSocket());
        });
    }

    public IPEndPoint Address => (IPEndPoint)listener.LocalEndpoint;

    /// <summary>The delay that was really added, since a thread can sleep only for whole milliseconds.</summary>
    public TimeSpan MeanDelay => TimeSpan.FromTicks(Interlocked.Read(ref heldTicks) / Interlocked.Read(ref pieces));

    public void Dispose() => listener.Dispose();

    // Threads rather than tasks, because the thread pool's timers are far coarser than the delay.
    private static void Spawn(Action work, Action? atEnd = null) =>
        new Thread(() =>
        {
            try
            {
                work();
            }
            catch (Exception error) when (error is SocketException or ObjectDisposedException)
            {
                // One end has hung up.
            }

            atEnd?.Invoke();
        })
        {
            IsBackground = true,
        }.Start();

    private static void Read(Socket socket, Action<byte[]> take)
    {
        var buffer = new byte[64 * 1024];
        for (int count; (count = socket.Receive(buffer)) > 0; )
            take(buffer[..count]);
    }

    private void Serve(Socket caller)
    {
        var callee = new Socket(target.AddressFamily, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        caller.NoDelay = true;
        callee.Connect(target);
        BlockingCollection<(long Came, byte[] Bytes)> held = [];
        Spawn(() => Read(callee, bytes => caller.Send(bytes)), caller.Dispose);
        Spawn(() => Read(caller, bytes => held.Add((Stopwatch.GetTimestamp(), bytes))), held.CompleteAdding);
        Spawn(() => Release(held, callee), callee.Dispose);
    }

    private void Release(BlockingCollection<(long Came, byte[] Bytes)> held, Socket callee)
    {
        foreach (var (came, bytes) in held.GetConsumingEnumerable())
        {
            if (Math.Round((delay - Stopwatch.GetElapsedTime(came)).TotalMilliseconds) is > 0 and var rest)
                Thread.Sleep((int)rest);
            Interlocked.Add(ref heldTicks, Stopwatch.GetElapsedTime(came).Ticks);
            Interlocked.Increment(ref pieces);
            callee.Send(bytes);
        }
    }
}
