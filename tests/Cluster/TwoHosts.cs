using System.Net;
using System.Net.Sockets;
using System.Runtime.InteropServices;

namespace BossActors.Tests;

/// <summary>
/// Two network namespaces that one test has made, 10.0.0.1 and 10.0.0.2, with a cable between them and no way out.
/// </summary>
internal sealed class TwoHosts : IDisposable
{
    private readonly List<TestHost> made = [];

    public TestHost Near => made[0];

    public TestHost Far => made[1];

    public static async Task<TwoHosts> Make(Scratch scratch)
    {
        Skip.IfNot(
            OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess,
            "Making network namespaces needs root on Linux."
        );
        Tools.Require(Tools.Find("ip") is not null, "Making network namespaces needs ip, from iproute2.");
        await Scratch.Boss("certs", "near", "far", "--out", scratch.Folder).Succeed();
        var hosts = new TwoHosts();
        try
        {
            hosts.Add(scratch["near.pem"]);
            hosts.Add(scratch["far.pem"]);
            hosts.Connect();
            return hosts;
        }
        catch
        {
            hosts.Dispose();
            throw;
        }
    }

    public void Dispose() => made.ForEach(host => Tools.Run("ip", "netns", "delete", host.Name));

    private void Add(string certificate)
    {
        var name = $"boss-{Guid.NewGuid():N}";
        var result = Tools.Try(new("ip", ["netns", "add", name]));
        Skip.If(result.ExitCode != 0, $"Even root may not make network namespaces here: {result.Error}");
        made.Add(new(name, certificate));
    }

    private void Connect()
    {
        Near.Ip($"link add cable type veth peer name cable netns {Far.Name}");
        foreach (var (i, host) in made.Index())
        {
            host.Ip($"address add 10.0.0.{i + 1}/24 dev cable");
            host.Ip("link set cable up");
            host.Ip("link set lo up");
        }
    }
}

internal sealed record TestHost(string Name, string Certificate)
{
    private const int NetworkNamespace = 0x40000000;

    public void Ip(string arguments) => Tools.Run("ip", ["-n", Name, .. arguments.Split(' ')]);

    /// <summary>The command line that runs <c>boss</c> on this host, with its certificate.</summary>
    public string[] Boss(params string[] arguments) => Boss([BossProcess.Program], arguments);

    /// <param name="program">What stands for <c>boss</c>.</param>
    public string[] Boss(string[] program, string[] arguments) =>
        ["ip", "netns", "exec", Name, .. program, .. arguments, "--cert", Certificate];

    /// <summary>A socket stays in the namespace of the thread that made it, and that thread ends here.</summary>
    public Socket NewSocket()
    {
        Socket socket = null;
        using var file = File.OpenHandle($"/run/netns/{Name}");
        var thread = new Thread(() =>
        {
            if (SetNamespace(file, NetworkNamespace) == 0)
                socket = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        });
        thread.Start();
        thread.Join();
        return socket ?? throw new IOException($"The namespace {Name} cannot be entered.");
    }

    [DllImport("libc", EntryPoint = "setns")]
    private static extern int SetNamespace(SafeHandle file, int kind);
}

/// <summary>Passes connections from one address of a host on to another, as a container's published port does.</summary>
internal sealed class ForwardedPort : IDisposable
{
    private readonly Socket listener;

    public ForwardedPort(TestHost host, string from, string to)
    {
        listener = host.NewSocket();
        listener.Bind(IPEndPoint.Parse(from));
        listener.Listen();
        _ = Task.Run(async () =>
        {
            while (true)
                _ = Pass(await listener.AcceptAsync(), host.NewSocket(), IPEndPoint.Parse(to));
        });
    }

    public void Dispose() => listener.Dispose();

    private static async Task Pass(Socket caller, Socket callee, IPEndPoint target)
    {
        using Socket one = caller,
            other = callee;
        await callee.ConnectAsync(target);
        await using NetworkStream outside = new(caller),
            inside = new(callee);
        await Task.WhenAny(outside.CopyToAsync(inside), inside.CopyToAsync(outside));
    }
}
