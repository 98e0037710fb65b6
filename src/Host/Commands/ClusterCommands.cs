using System.CommandLine;
using System.Globalization;
using System.Net;
using BossActors.Host.Cluster;
using BossActors.Host.Common;
using BossActors.Host.Scenarios;
using Serilog;

namespace BossActors.Host.Commands;

/// <summary><c>boss node</c> and <c>boss certs</c>.</summary>
internal static class ClusterCommands
{
    private const int UsualPort = 2552;

    public static Command Node(Terminal terminal, CancellationToken interrupted)
    {
        var role = new Option<string[]>("--role")
        {
            Description = "A name for a scenario's placement to use; may be repeated",
            HelpName = "NAME",
            DefaultValueFactory = _ => [],
        };
        var verbose = new Option<bool>("--verbose") { Description = "Logs to the standard error" };
        var flags = new JoinFlags(
            "Any node of the cluster; without it, a new cluster is started",
            $"127.0.0.1:{UsualPort}, or any free port there with --join"
        );
        var jobs = new JobsFlag();
        var command = Cli.Define(
            "node",
            "Holds devices and runs sweeps for others, until it is stopped.",
            "node --listen 127.0.0.1:2552 --role tapes",
            [role, .. flags.All, jobs.Option, verbose]
        );
        command.SetAction(
            async (parsed, _) =>
            {
                var settings = flags.ReadMember(parsed);
                var roles = Names(parsed.GetRequiredValue(role), "a role", Placement.Home);
                var own = settings.Listen ?? new(IPAddress.Loopback, settings.Contact is null ? UsualPort : 0);
                settings.RequireReachable(own);
                var cores = jobs.Read(parsed);
                KeepThreadsForTheNetwork(cores);
                if (parsed.GetValue(verbose))
                    Log.Logger = new LoggerConfiguration()
                        .WriteTo.Console(
                            formatProvider: CultureInfo.InvariantCulture,
                            standardErrorFromLevel: Serilog.Events.LogEventLevel.Verbose
                        )
                        .CreateLogger();

                try
                {
                    await new Node(settings, own, roles, cores, terminal).Run(interrupted);
                }
                catch (OperationCanceledException) when (interrupted.IsCancellationRequested)
                {
                    terminal.Line("The node has stopped.");
                }

                return ExitCode.Done;
            }
        );
        return command;
    }

    public static Command Certificates(Terminal terminal)
    {
        var members = new Argument<string[]>("NAME")
        {
            Description = "A name for each host",
            Arity = ArgumentArity.OneOrMore,
        };
        var output = new Option<string>("--out")
        {
            Description = "The folder for them; an authority that is there already signs them",
            HelpName = "DIR",
            DefaultValueFactory = _ => "certs",
        };
        var command = Cli.Define(
            "certs",
            "Makes the certificates for a cluster that spans hosts.",
            "certs desk tape-room paper-room",
            members,
            output
        );
        command.SetAction(parsed =>
        {
            var folder =
                parsed.GetRequiredValue(output) is { Length: > 0 } given && !File.Exists(given)
                    ? given
                    : throw new InputException("--out needs the name of a folder");
            var names = Names(parsed.GetRequiredValue(members), "a member's name", CertificateAuthority.Name);
            if (
                names.Select(name => CertificateAuthority.FileOf(folder, name)).FirstOrDefault(Path.Exists) is { } taken
            )
                throw new InputException(new Place(taken), "this file exists already, and a key is never overwritten");

            using var authority = new CertificateAuthority(folder);
            foreach (var name in names)
                terminal.Line($"Wrote {authority.Issue(name)}");
            terminal.Line(
                $"Give each host its own file, for --cert. {CertificateAuthority.FileOf(folder, CertificateAuthority.Name)} can make more: keep it secret."
            );
        });
        return command;
    }

    /// <summary>A try keeps a thread of the pool until it ends, and sockets are read on those threads too.</summary>
    private static void KeepThreadsForTheNetwork(int jobs)
    {
        ThreadPool.GetMinThreads(out var workers, out var ports);
        ThreadPool.SetMinThreads(Math.Max(workers, jobs + 2), ports);
    }

    private static ImmutableSortedSet<string> Names(string[] names, string kind, string reserved) =>
        names.FirstOrDefault(name => !Placement.IsName(name) || name == reserved) is { } wrong
            ? throw new InputException(
                $"'{wrong}' cannot be {kind}: {(wrong == reserved ? "the word is reserved" : Placement.NameRule)}"
            )
            : names.ToImmutableSortedSet(StringComparer.Ordinal);
}
