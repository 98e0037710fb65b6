using System.CommandLine;
using System.Net;
using BossActors.Host.Cluster;

namespace BossActors.Host.Commands;

/// <summary>How a command names a cluster, and its own place in it.</summary>
/// <param name="usualAddress">Where it listens unless it is told.</param>
internal sealed class JoinFlags(string purpose, string usualAddress = "a free port on the way to the node")
{
    private readonly Option<string> join = new("--join") { Description = purpose, HelpName = "HOST:PORT" };
    private readonly Option<string> certificate = new("--cert")
    {
        Description = "This member's file from 'boss certs', needed for any address but loopback",
        HelpName = "FILE",
    };

    private readonly Option<string> listen = new("--listen")
    {
        Description = $"The address that it binds for the cluster; by default {usualAddress}",
        HelpName = "HOST:PORT",
    };

    private readonly Option<string> advertise = new("--advertise")
    {
        Description = "The address by which the others reach it, if that is not the one that it binds",
        HelpName = "HOST:PORT",
    };

    public IEnumerable<Option> All => [join, certificate, listen, advertise];

    /// <summary>Returns null if there is no cluster to join.</summary>
    public MemberSettings? Read(ParseResult parsed)
    {
        if (parsed.GetValue(join) is not null)
            return ReadMember(parsed);
        return Array.Find([certificate, listen, advertise], flag => parsed.GetValue(flag) is not null) is { } idle
            ? throw new InputException($"{idle.Name} is of use only with --join")
            : null;
    }

    public MemberSettings ReadMember(ParseResult parsed)
    {
        var advertised = parsed.GetValue(advertise) is { } known
            ? Endpoints.Parse(advertise.Name, known, anyPort: true)
            : null;
        var settings = new MemberSettings(
            parsed.GetValue(join) is { } node ? Endpoints.Parse(join.Name, node) : null,
            parsed.GetValue(certificate) is { } file ? Credentials.Read(file) : null
        )
        {
            Listen = ReadListen(parsed, advertised),
            Advertised = advertised,
        };
        foreach (var address in new[] { settings.Contact, settings.Listen, advertised }.OfType<IPEndPoint>())
            settings.RequireSafe(address);
        if (settings.Listen is { } own)
            settings.RequireReachable(own);
        return settings;
    }

    private IPEndPoint? ReadListen(ParseResult parsed, IPEndPoint? advertised)
    {
        if (parsed.GetValue(listen) is not { } given)
            return advertised is null
                ? null
                : throw new InputException("--advertise needs --listen, the address of this host that it leads to");

        var own = Endpoints.ParseBinding(listen.Name, given);
        if (advertised is null && Endpoints.IsEvery(own.Address))
            throw new InputException(
                $"--listen needs the one address by which the others reach the node, not {own.Address}, unless --advertise gives that"
            );
        return own.Port == 0 && advertised is { Port: > 0 }
            ? throw new InputException($"--listen needs a port other than 0, since {advertised} must lead to it")
            : own;
    }
}
