using BossActors.Host.Common;
using BossActors.Host.Engine;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Live;

/// <summary>Something that the session says to the person at the console.</summary>
/// <param name="Code">The exit code that it would deserve.</param>
internal sealed record Notice(string Text, int Code = ExitCode.Done);

/// <summary>
/// A person at the console, in a terminal or in a browser. It keeps the machine to its pace and works off their lines
/// in turn. Anyone else looks at the machine through <see cref="Look"/>, between two slices of the run.
/// </summary>
internal sealed class LiveSession : IAsyncDisposable
{
    private const int MostNotices = 100;

    private readonly SemaphoreSlim gate = new(1),
        wake = new(0);
    private readonly LineQueue lines = new();
    private readonly List<Notice> notices = [];
    private readonly LivePace pace;
    private readonly HeldInterrupts held = new();
    private readonly ConsoleLanguage language;
    private TaskCompletionSource changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Transcript transcript = new(new());
    private int linesSeen;
    private string scriptFailure = "";

    /// <param name="guide">The scenario's own script, for the hints.</param>
    /// <param name="piped">Whether every line waits for the one before, as in a script.</param>
    public LiveSession(
        TimeTravel travel,
        ImmutableArray<Order> guide,
        double? speed,
        bool piped,
        TimeProvider clock,
        CancellationToken interrupted
    )
    {
        Travel = travel;
        Guide = guide;
        Speed = speed;
        IsPiped = piped;
        Interrupted = interrupted;
        IsRunning = !travel.IsInThePast;
        pace = new(clock);
        Searches = new(interrupted);
        Debugger = new(this);
        Inquiry = new(this);
        language = new(this);
        linesSeen = travel.LinesTyped;
    }

    public event Action<TypedLine>? Typed;

    public event Action<Notice>? Said;

    /// <summary>The clock has moved, or something was done.</summary>
    public event Action? Ticked;

    public TimeTravel Travel { get; }

    public Debugger Debugger { get; }

    public LiveInquiry Inquiry { get; }

    public SearchSwitch Searches { get; }

    public ImmutableArray<Order> Guide { get; }

    public bool IsPiped { get; }

    public CancellationToken Interrupted { get; }

    /// <summary>How many times real time, or null for as fast as possible.</summary>
    public double? Speed { get; set; }

    public bool IsRunning { get; private set; }

    public bool HasEnded { get; private set; }

    public Awaited? Awaited => lines.Awaited;

    public int LinesWaiting => lines.Count;

    public IReadOnlyList<Notice> Notices => notices;

    /// <summary>How many there have been, with those that are no longer kept.</summary>
    public int NoticesSaid { get; private set; }

    /// <summary>Counts the changes, other than the passing of time at rest.</summary>
    public long Version { get; private set; } = 1;

    /// <summary>Whether nothing will happen until the operator acts.</summary>
    public bool IsResting =>
        !Travel.IsInThePast
        && Travel.Simulation is { Machine: var machine, Operator.NextTime: Duration.Never }
        && machine.Agenda.NextTime == Duration.Never
        && machine.Cpu switch
        {
            { Halted: true } => true,
            { ContingencyPending: true } or { ProcessorErrorPending: true } => false,
            var cpu => (cpu.Waiting || machine.Interpreter.InStopLoop)
                && (cpu.InterruptsPrevented || !machine.Channels.AnyInterrupting),
        };

    /// <summary>With nothing to do or wait for, the fastest speed would only burn the host's time.</summary>
    public double? SpeedNow => Speed ?? (Awaited is null && IsResting ? 1 : null);

    /// <summary>
    /// Runs until the person quits or Ctrl-C, and then ends the run. Returns its summary, or null if only a recording
    /// was looked at.
    /// </summary>
    public async Task<Summary?> Run()
    {
        using var onInterrupt = Interrupted.Register(() => wake.Release());
        pace.Restart(Travel.Now);
        try
        {
            while (!HasEnded && !Interrupted.IsCancellationRequested)
                await wake.WaitAsync(await Exclusively(Tick), CancellationToken.None);
            return await Exclusively(() =>
            {
                HasEnded = true;
                return Travel.End();
            });
        }
        finally
        {
            HasEnded = true;
            changed.TrySetResult();
        }
    }

    /// <summary>Takes a line. What is wrong with it is said, and returned if that is known at once.</summary>
    /// <param name="upload">For a line from a browser, the only files that it can name.</param>
    public Task<string?> Submit(string line, InputFiles? upload = null)
    {
        Foresee(line);
        return Take(line, upload);
    }

    /// <summary>Is told of a line before its turn, since one may be meant for a search that is under way.</summary>
    public void Foresee(string line)
    {
        if (!IsPiped && SearchSwitch.IsEndedBy(line))
            Searches.GiveUp();
    }

    private Task<string?> Take(string line, InputFiles? upload) =>
        Exclusively(async () =>
        {
            if (HasEnded)
                return "the run has ended";
            pace.Stir();
            if (IsPiped)
            {
                lines.Add(() => language.Read(line, upload).Do());
                wake.Release();
                return null;
            }

            await CatchUp();
            var error = await Try(async () =>
            {
                var command = language.Read(line, upload);
                if (!command.TakesItsTurn || lines.IsEmpty)
                    await command.Do();
                else if (lines.Count < LineQueue.MostLines)
                    lines.Add(command.Do);
                else
                    throw new InputException($"{LineQueue.MostLines:N0} lines are waiting already; cancel drops them");
            });
            Announce();
            wake.Release();
            return error;
        });

    /// <summary>Looks at the machine or steers it while it stands still, or returns the default if the session has ended.</summary>
    public Task<T?> Look<T>(Func<Task<T>> look) => Exclusively(async () => HasEnded ? default : await look());

    /// <summary>Completes once there is something newer than a version.</summary>
    public Task ChangeFrom(long version) =>
        changed.Task is var next && Version == version && !HasEnded ? next : Task.CompletedTask;

    public void Say(string text, int code = ExitCode.Done)
    {
        ReadTypewriter();
        notices.Add(new(text, code));
        NoticesSaid++;
        if (notices.Count > MostNotices)
            notices.RemoveAt(0);
        Said?.Invoke(notices[^1]);
    }

    public void Resume()
    {
        if (IsRunning)
            return;
        IsRunning = true;
        Debugger.Leave();
        pace.Restart(Travel.Now);
        wake.Release();
    }

    public void Pause()
    {
        IsRunning = false;
        if (IsPiped)
            lines.StopAwaiting();
    }

    /// <summary>
    /// Pauses, and goes to another instant. What was typed, or was being waited for, belongs to the one that is left.
    /// </summary>
    public async Task Jump(Func<Task> journey)
    {
        Pause();
        if (!IsPiped)
            Cancel();
        await journey();
        transcript = new(new());
        linesSeen = Travel.LinesTyped;
    }

    public void Await(Awaited awaited) => lines.Await(awaited, Travel.Now);

    /// <summary>Whether the machine has typed all these since the last match, which this then becomes.</summary>
    public bool TryMatch(ImmutableArray<string> texts)
    {
        if (!transcript.Has(texts))
            return false;
        transcript.ReadPast(texts);
        return true;
    }

    public void Cancel() => lines.Clear();

    public void Quit()
    {
        HasEnded = true;
        wake.Release();
    }

    public async ValueTask DisposeAsync()
    {
        await Inquiry.DisposeAsync();
        await Travel.DisposeAsync();
    }

    private async Task<T> Exclusively<T>(Func<Task<T>> work)
    {
        await gate.WaitAsync(CancellationToken.None);
        try
        {
            return await work();
        }
        finally
        {
            gate.Release();
        }
    }

    /// <returns>How long to sleep.</returns>
    private async Task<TimeSpan> Tick()
    {
        var wasStill = IsStill();
        await WorkOff();
        var isBehind = await CatchUp();
        if (wasStill && IsStill())
            Ticked?.Invoke();
        else
            Announce();
        return HasEnded || isBehind ? TimeSpan.Zero
            : IsRunning ? pace.Sleep(Travel.Simulation.Machine, IsStill())
            : Timeout.InfiniteTimeSpan;

        bool IsStill() => (!IsRunning || (IsResting && Awaited is null)) && !lines.HasLineReady;
    }

    /// <summary>
    /// Runs to where the pace says, for at most a tick of the host's time. Returns whether there is more to do at once.
    /// </summary>
    private async Task<bool> CatchUp()
    {
        pace.BeginTick();
        var speed = SpeedNow;
        var due = pace.Due(Travel.Now, speed);
        while (IsRunning && !HasEnded && Travel.Now < due)
        {
            if (pace.IsTickOver || SpeedNow != speed)
                return true;
            var until = IsResting ? due : Math.Min(due, Travel.Now + Duration.Second);
            await Debugger.Advance(Math.Min(until, Math.Max(lines.NextGlance, Travel.Now + 1)));
            TellNews();
            if (await WorkOff())
                due = Math.Min(due, pace.Due(Travel.Now, SpeedNow));
        }

        return false;
    }

    private void TellNews()
    {
        ReadTypewriter();

        // A stop has said it already.
        var machine = Travel.Simulation.Machine;
        if (held.AnyIsNew(machine) && IsRunning)
            Say($"By {Duration.Clock(Travel.Now)}, {WholeSituation.KeptBack(machine)}");

        var before = scriptFailure;
        scriptFailure = Travel.Simulation.Operator.ScriptFailure;
        if (scriptFailure != before && scriptFailure.Length > 0)
            Say($"the script is given up: {scriptFailure}", ExitCode.RunFailed);
    }

    /// <returns>Whether it did anything.</returns>
    private async Task<bool> WorkOff()
    {
        var any = false;
        for (; !HasEnded && NextLine() is { } next; any = true)
            await Try(next);
        return any;
    }

    private Func<Task>? NextLine()
    {
        if (lines.Glance(Travel.Now, IsResting) is { } failed)
            GiveUp(failed);
        return lines.Take();
    }

    private void GiveUp(Awaited failed)
    {
        var cause = IsResting ? "the machine came to rest" : "the time ran out";
        var situation = WholeSituation.Describe(Travel.Simulation.Boss);
        var dropped = lines.Count == 0 || IsPiped ? "" : "; the lines after it are dropped";
        Say($"{cause} during '{failed.Line}': {situation}{dropped}", ExitCode.RunFailed);
        Cancel();
        HasEnded |= IsPiped;
    }

    private async Task<string?> Try(Func<Task> work)
    {
        try
        {
            await work();
            return null;
        }
        catch (InputException error)
        {
            var message = error.Message.Replace($"{OutsideEvent.Place}: ", "", StringComparison.Ordinal);
            Say(message, ExitCode.BadInput);
            return message;
        }
    }

    private void ReadTypewriter()
    {
        for (var count = Travel.LinesTyped; linesSeen < count; linesSeen++)
        {
            var line = Travel.Logbook.Lines[linesSeen];
            if (!line.ByOperator)
                transcript.Add(line.Text);
            Typed?.Invoke(line);
        }
    }

    private void Announce()
    {
        ReadTypewriter();
        Version++;
        Interlocked.Exchange(ref changed, new(TaskCreationOptions.RunContinuationsAsynchronously)).TrySetResult();
        Ticked?.Invoke();
    }
}
