using System.Threading.Channels;
using BossActors.Host.Common;
using BossActors.Host.Engine;
using BossActors.Host.Live;
using BossActors.Host.Sessions;

namespace BossActors.Host.Keyboard;

/// <summary>
/// Connects a live session to the standard input and output: to a person's keys and screen, or to piped lines.
/// </summary>
internal sealed class TerminalConsole
{
    private const string Keys = "F1 CLEAR  F2 REWIND  F3 LOAD  F4 RUN  F5 STOP  F6 REQUEST  F7 RELEASE  Esc pause";

    private readonly Terminal terminal;
    private readonly ConsoleScreen? screen;
    private readonly Channel<string> lines = Channel.CreateUnbounded<string>();
    private volatile string? suggestion;
    private volatile bool isRunning;
    private volatile LiveSession? joined;

    /// <summary>Starts to read at once, so that nothing typed while the machine is being switched on is lost.</summary>
    public TerminalConsole(Terminal terminal)
    {
        this.terminal = terminal;
        var isPlain =
            Console.IsInputRedirected
            || Console.IsOutputRedirected
            || Environment.GetEnvironmentVariable("TERM") == "dumb";
        screen = isPlain ? null : new(terminal.Out);

        // Neither kind of read can be cancelled, so it has a thread that does not keep the process alive.
        new Thread(() => Read(screen)) { IsBackground = true }.Start();
    }

    public static bool IsPiped => Console.IsInputRedirected;

    /// <summary>The worst that a piped line has deserved.</summary>
    public int Code { get; private set; }

    public async Task<Summary?> Run(LiveSession session)
    {
        joined = session;
        session.Typed += Type;
        session.Said += Say;
        if (screen is not null)
        {
            session.Ticked += () => Refresh(session, screen);
            screen.Print(
                $"{session.Travel.Scenario.Name}: run {session.Travel.RunId}. Enter help for the commands, and quit to end.\n{Keys}",
                ConsoleScreen.TextStyle.Faint
            );
        }

        // A session that opens in the middle of a run has a past to show.
        foreach (var line in session.Travel.Logbook.Lines.Take(session.Travel.LinesTyped))
            Type(line);
        foreach (var notice in session.Notices)
            Say(notice);

        // The lines that have come already go in before the clock starts, so a file of them always gives the same run.
        using var over = CancellationTokenSource.CreateLinkedTokenSource(session.Interrupted);
        while (lines.Reader.TryRead(out var line))
            await session.Submit(line);
        var feeding = Feed(session, over.Token);
        var running = session.Run();
        try
        {
            await await Task.WhenAny(feeding, running);
            return await running;
        }
        finally
        {
            await over.CancelAsync();
            screen?.Close();
        }
    }

    private static string Status(LiveSession session)
    {
        var travel = session.Travel;
        var machine = session.Travel.Simulation.Machine;
        var pace =
            !session.IsRunning ? "paused"
            : session.Speed is { } times ? $"x{times:0.####}"
            : "max";
        var queued = session.LinesWaiting > 0 ? $" | {session.LinesWaiting} lines waiting" : "";
        return $" {Duration.Clock(travel.Now)[..^".000".Length]} {pace}{(travel.IsInThePast ? " in the past" : "")} | {machine.Ledger.Owner} | read {machine.TallyOf(DeviceId.Reader).Count:N0}"
            + $"  printed {machine.TallyOf(DeviceId.Printer).Count:N0}  punched {machine.TallyOf(DeviceId.Punch).Count:N0}{queued}";
    }

    private async Task Feed(LiveSession session, CancellationToken over)
    {
        try
        {
            await foreach (var line in lines.Reader.ReadAllAsync(over))
                await session.Submit(line);
        }
        catch (OperationCanceledException) when (over.IsCancellationRequested)
        {
            // The session has ended, or is about to.
        }
    }

    private void Refresh(LiveSession session, ConsoleScreen on)
    {
        var hint = Hints.For(session);
        suggestion = hint.Lines.FirstOrDefault();
        isRunning = session.IsRunning;
        var partial = session.Travel.Simulation.Machine.Console.Line;
        on.ShowMachine(partial.Length > 0 ? $"{"", 15}{partial}" : "", hint, Status(session));
    }

    private void Show(string text, ConsoleScreen.TextStyle style)
    {
        if (screen is null)
            terminal.Lines(text.Split('\n'));
        else
            screen.Print(text, style);
    }

    private void Type(TypedLine line) =>
        Show(RunDisplay.Format(line), line.ByOperator ? ConsoleScreen.TextStyle.Normal : ConsoleScreen.TextStyle.Bold);

    private void Say(Notice notice)
    {
        if (IsPiped)
            Code = Math.Max(Code, notice.Code);
        if (screen is null && notice.Code != ExitCode.Done)
            terminal.Fail(notice.Text);
        else
            Show(
                notice.Text,
                notice.Code == ExitCode.Done ? ConsoleScreen.TextStyle.Normal : ConsoleScreen.TextStyle.Red
            );
    }

    private void Read(ConsoleScreen? on)
    {
        try
        {
            if (on is not null)
                ReadKeys(on);
            else if (IsPiped)
                ReadPipe();
            else
                while (Console.ReadLine() is { } line)
                    Enter(line);
        }
        catch (IOException)
        {
            // A terminal that has been closed is the end of the input too.
        }

        if (IsPiped)
            lines.Writer.TryWrite(ConsoleLanguage.EndOfInput);
        lines.Writer.TryWrite("quit");
    }

    private void Enter(string line)
    {
        joined?.Foresee(line);
        lines.Writer.TryWrite(line);
    }

    private void ReadPipe()
    {
        using var input = Console.OpenStandardInput();
        foreach (var line in PipedLines.Read(input))
            lines.Writer.TryWrite(line);
    }

    private void ReadKeys(ConsoleScreen on)
    {
        var editor = new LineEditor();
        while (
            Console.ReadKey(intercept: true) is var key
            && !(key.KeyChar == ConsoleLanguage.EndOfInput[0] && editor.Text.Length == 0)
        )
        {
            var line = key.Key switch
            {
                >= ConsoleKey.F1 and <= ConsoleKey.F7 =>
                    $"press {((PanelKey)(key.Key - ConsoleKey.F1)).ToString().ToUpperInvariant()}",
                ConsoleKey.Escape => isRunning || joined is { Searches.IsUnderWay: true } ? "pause" : "continue",
                _ => editor.Take(key, suggestion),
            };
            if (!Console.KeyAvailable)
                on.ShowLine(editor.Text, editor.Cursor);
            if (string.IsNullOrWhiteSpace(line))
                continue;
            on.Print($"> {line}", ConsoleScreen.TextStyle.Faint);
            Enter(line);
        }
    }
}
