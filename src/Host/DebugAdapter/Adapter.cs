using System.Threading.Channels;
using BossActors.Host.Common;
using BossActors.Host.Engine;
using BossActors.Host.Live;
using BossActors.Host.Recording;

namespace BossActors.Host.DebugAdapter;

/// <summary>What the command line gives an adapter.</summary>
/// <param name="Store">The store, unless <c>launch</c> names one.</param>
/// <param name="Out">The folder for a run's files, unless <c>launch</c> names one.</param>
/// <param name="CauseOf">Says what an exception means to the user, or null for a fault in this program.</param>
internal sealed record AdapterSettings(string Store, string Out, Func<Exception, string?> CauseOf);

/// <summary>
/// Speaks the Debug Adapter Protocol with one client, about one run. However the talk ends, the run is ended and its
/// files are written.
/// </summary>
internal sealed class Adapter(Stream input, Stream output, Terminal terminal, AdapterSettings settings)
{
    private const int MostWaiting = 100;

    /// <summary>What the command line has for <c>trustCode</c>.</summary>
    private const string TrustFlag = "--trust-code";

    private static readonly object Capabilities = new
    {
        SupportsConfigurationDoneRequest = true,
        SupportsConditionalBreakpoints = true,
        SupportsFunctionBreakpoints = true,
        SupportsDataBreakpoints = true,
        SupportsStepBack = true,
        SupportsEvaluateForHovers = true,
        SupportsLoadedSourcesRequest = true,
        SupportsDelayedStackTraceLoading = true,
        SupportsTerminateRequest = true,
    };

    private readonly MessageWriter client = new(output);
    private readonly Channel<byte[]> messages = Channel.CreateBounded<byte[]>(MostWaiting);
    private Conventions? conventions;
    private LiveSession? session;
    private ClientSession? joined;
    private Task attending = Task.CompletedTask;
    private bool isDisconnected;
    private int code = ExitCode.Done;

    /// <returns>The exit code.</returns>
    public async Task<int> Run(CancellationToken interrupted)
    {
        // A read of the standard input cannot be cancelled, so it has a thread that does not keep the process alive.
        new Thread(Listen) { IsBackground = true }.Start();
        try
        {
            while (!isDisconnected && await messages.Reader.WaitToReadAsync(interrupted))
                await Take(await messages.Reader.ReadAsync(interrupted), interrupted);
            if (session is { HasEnded: false })
                Complain(
                    "the client has gone away without disconnecting, so the run is ended here",
                    ExitCode.SystemFailed
                );
        }
        catch (InputException error)
        {
            Complain(error.Message, ExitCode.BadInput);
        }
        finally
        {
            await EndRun();
        }

        return code;
    }

    private void Listen()
    {
        try
        {
            var reader = new MessageReader(new BufferedStream(input));
            while (reader.Read() is { } message)
            {
                if (session is { Searches.IsUnderWay: true } && EndsSearch(message))
                    session.Searches.GiveUp();
                messages.Writer.WriteAsync(message).AsTask().Wait();
            }

            session?.Searches.GiveUp();
            messages.Writer.Complete();
        }
        catch (Exception error) when (error is InputException or IOException or ObjectDisposedException)
        {
            messages.Writer.Complete(error as InputException);
        }
    }

    private static bool EndsSearch(byte[] message)
    {
        try
        {
            return Request.Parse(message).Command is "pause" or "terminate" or "disconnect";
        }
        catch (InputException)
        {
            // It is complained of in its turn.
            return false;
        }
    }

    private async Task Take(byte[] message, CancellationToken interrupted)
    {
        Request request;
        try
        {
            request = Request.Parse(message);
        }
        catch (InputException error)
        {
            Complain($"a message is passed over, because {error.Message}", ExitCode.Done);
            return;
        }

        client.HoldEvents();
        try
        {
            client.Respond(request, await Answer(request, interrupted));
        }
        catch (Exception error)
        {
            var isInTheWay = request.Command is "launch" or "attach" or "stepOut" or "stepBack";
            client.Refuse(request, CauseOf(error), isInTheWay);
        }
    }

    private async Task<object?> Answer(Request request, CancellationToken interrupted)
    {
        if (request.Message.Text("type") != "request")
            throw new InputException("'type' must be request");
        var arguments = request.Message.Object("arguments");
        switch (request.Command)
        {
            case "initialize":
                conventions = conventions is null
                    ? Conventions.From(arguments)
                    : throw new InputException("initialize may come only once");
                return Capabilities;
            case "launch":
                await Start(arguments, interrupted);
                return null;
            case "attach":
                throw new InputException("there is nothing to attach to; launch with 'run' opens a recorded run");
            case "setExceptionBreakpoints":
                return null;
            case "threads" when session is null or { HasEnded: true }:
                return new { Threads = Array.Empty<object>() };
            case "terminate" or "disconnect":
                isDisconnected = request.Command == "disconnect";
                await EndRun();
                return null;
            case var command when ClientSession.Takes(command):
                return await (joined ?? throw new InputException($"{command} needs a run: send launch first")).Answer(
                    command,
                    arguments
                );
            case var command:
                throw command.Length == 0
                    ? Fields.Missing("command")
                    : new InputException($"the request '{command}' is not supported");
        }
    }

    private async Task Start(Fields arguments, CancellationToken interrupted)
    {
        if (conventions is null)
            throw new InputException("initialize must come before launch");
        if (session is not null)
            throw new InputException("an adapter has only one run; start another adapter for the next");
        var launch = Launch.From(arguments, conventions);
        terminal.HideSecretsOf([launch.Store ?? ""]);
        launch.EnterFolder();
        var source = launch.Source();
        var address = launch.Store ?? settings.Store;
        var store = source is null ? Store.OnDemand(address) : Store.Open(address, create: true);
        var factory = new SessionFactory(store, launch.Out ?? settings.Out, Speed: null, Piped: false, interrupted);
        try
        {
            session = source is null
                ? await factory.Open(launch.Run ?? "", launch.TrustsCode)
                : await factory.Start(source, followScript: true);
        }
        catch (Exception error)
        {
            store.Dispose();
            if (error is InputException && error.Message.EndsWith(TrustFlag, StringComparison.Ordinal))
                throw new InputException($"{error.Message[..^TrustFlag.Length]}\"trustCode\": true to the launch");
            throw;
        }

        foreach (var warning in session.Travel.Scenario.Warnings)
            client.Output("stderr", $"Warning: {warning}");
        joined = new(session, launch, conventions, client);
        attending = Task.Run(() => Attend(session, factory), CancellationToken.None);

        // Breakpoints can be checked only against a run, so the client is asked for them only now.
        client.Event("initialized");
    }

    private async Task Attend(LiveSession running, SessionFactory factory)
    {
        var exitCode = ExitCode.Done;
        try
        {
            using var store = factory.Store;
            await using var ending = running;
            if (await running.Run() is { } summary)
            {
                exitCode = summary.Outcome == Summary.Done ? ExitCode.Done : ExitCode.RunFailed;
                client.Output(
                    "console",
                    $"Run {summary.Run} has ended, with digest {summary.Digest}. "
                        + $"Its files and its report are in {Path.GetFullPath(factory.Folder)}."
                );
            }
        }
        catch (Exception error)
        {
            exitCode = ExitCode.SystemFailed;
            Complain(CauseOf(error), exitCode);
        }

        client.Event("exited", new { exitCode });
        client.Event("terminated");
    }

    private async Task EndRun()
    {
        if (session is not null)
            await session.Submit("quit");
        await attending;
    }

    private string CauseOf(Exception error) =>
        terminal.WithoutSecrets(settings.CauseOf(error) ?? $"this is a fault in boss itself: {error}");

    private void Complain(string cause, int exitCode)
    {
        code = Math.Max(code, exitCode);
        client.Output("stderr", cause);
        terminal.Fail(cause);
    }
}
