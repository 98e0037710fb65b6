using BossActors.Host.Common;
using BossActors.Host.Live;
using BossActors.Host.Sessions;

namespace BossActors.Host.DebugAdapter;

/// <summary>
/// Joins the client to a live session: its requests go to the debugger, and the session's news become events.
/// </summary>
internal sealed class ClientSession
{
    private readonly LiveSession session;
    private readonly Launch launch;
    private readonly MessageWriter client;
    private readonly ClientSources sources;
    private readonly ClientBreakpoints breakpoints;
    private readonly ClientStacks stacks;
    private readonly ClientVariables variables;

    /// <summary>What the session has said to the console line in hand, if one is.</summary>
    private List<string>? replies;

    /// <summary>What the client has been led to believe.</summary>
    private bool seemsToRun = true;
    private bool hasBegun;

    public ClientSession(LiveSession session, Launch launch, Conventions conventions, MessageWriter client)
    {
        this.session = session;
        this.launch = launch;
        this.client = client;
        sources = new(session, conventions);
        breakpoints = new(session, sources, conventions, launch.NoDebug);
        stacks = new(session, sources, conventions);
        variables = new(session, stacks.Frames);

        // Nothing runs until the client has set its breakpoints.
        session.Pause();
        session.Typed += line => client.Output("stdout", RunDisplay.Format(line));
        session.Said += Said;
        Debugger.StopsWithScript = true;
        Debugger.Stopped += Stopped;
        Debugger.Resumed += Resumed;
    }

    private Debugger Debugger => session.Debugger;

    /// <summary>Whether a request is one of those that need a session.</summary>
    public static bool Takes(string command) => Handlers.ContainsKey(command);

    private static Dictionary<string, Func<ClientSession, Fields, Task<object?>>> Handlers { get; } =
        new()
        {
            ["configurationDone"] = (self, _) => self.Look(self.Begin),
            ["setBreakpoints"] = (self, given) => self.Read(() => self.breakpoints.SetLines(given)),
            ["setFunctionBreakpoints"] = (self, given) => self.Read(() => self.breakpoints.SetFunctions(given)),
            ["setDataBreakpoints"] = (self, given) => self.Read(() => self.breakpoints.SetData(given)),
            ["dataBreakpointInfo"] = (self, given) => self.Read(() => self.variables.DataInfo(given)),
            ["threads"] = (self, _) => self.Read(self.stacks.Threads),
            ["stackTrace"] = (self, given) => self.Read(() => self.stacks.StackTrace(given)),
            ["scopes"] = (self, given) => self.Read(() => self.variables.Scopes(given)),
            ["variables"] = (self, given) => self.Read(() => self.variables.Variables(given)),
            ["source"] = (self, given) => self.Read(() => self.sources.Content(given)),
            ["loadedSources"] = (self, _) => self.Read(self.sources.Loaded),
            ["evaluate"] = (self, given) => self.Evaluate(given),
            ["pause"] = (self, _) => self.Read(self.Pause),
            ["continue"] = (self, _) => self.Move(self.Continue, new { AllThreadsContinued = true }),
            ["next"] = (self, given) => self.Move(() => self.Debugger.StepTo(Goal.Over(self.stacks.Named(given)))),
            ["stepIn"] = (self, given) => self.Move(() => self.StepIn(self.stacks.Named(given))),
            ["stepOut"] = (self, given) => self.Move(() => self.StepOut(self.stacks.Named(given))),
            ["stepBack"] = (self, _) => self.Move(() => self.Debugger.StepBack(1)),
            ["reverseContinue"] = (self, _) => self.Move(self.RunBack),
        };

    public async Task<object?> Answer(string command, Fields arguments)
    {
        try
        {
            return await Handlers[command](this, arguments);
        }
        finally
        {
            await session.Look(() => Task.FromResult(CatchUp()));
        }
    }

    private static string ReasonFor(StopKind kind) =>
        kind switch
        {
            StopKind.Step => "step",
            StopKind.Entry => "entry",
            StopKind.Breakpoint => "breakpoint",
            StopKind.Watchpoint => "data breakpoint",
            StopKind.Move => "goto",
            StopKind.Fault => "exception",
            StopKind.EndOfScript or StopKind.EndOfRecording => "end",
            _ => "pause",
        };

    private async Task<object?> Look(Func<Task<object?>> look)
    {
        var (isLive, answer) = await session.Look(async () => (true, await look()));
        return isLive ? answer : throw new InputException("the run has ended");
    }

    private Task<object?> Read(Func<object?> read) => Look(() => Task.FromResult(read()));

    /// <summary>The client takes the run to be going from the response on, and needs no event to say so.</summary>
    private Task<object?> Move(Func<Task> move, object? answer = null) =>
        Look(async () =>
        {
            var before = seemsToRun;
            seemsToRun = hasBegun = true;
            try
            {
                await move();
                return answer;
            }
            catch (InputException)
            {
                seemsToRun = before;
                throw;
            }
        });

    private async Task<object?> Begin()
    {
        if (hasBegun)
            return null;
        hasBegun = true;
        var program = launch.Program is null ? null : ProgramFile.NameOf(launch.Program);
        if (!launch.StopsOnEntry)
            session.Resume();
        else
            await Debugger.StepToEntry(program);
        return null;
    }

    private Task Continue()
    {
        session.Resume();
        return Task.CompletedTask;
    }

    private object? Pause()
    {
        Debugger.Pause();
        return null;
    }

    private Task StepIn(Activity thread) =>
        thread.Account == stacks.Running.Account ? Debugger.Step(1) : Debugger.StepTo(Goal.In(thread));

    private Task StepOut(Activity thread) => Debugger.StepTo(Goal.Out(thread, session.Travel.Simulation));

    private async Task RunBack()
    {
        if (!await Debugger.RunBack())
            await Debugger.GoTo(session.Travel.Earliest);
    }

    private async Task<object?> Evaluate(Fields arguments)
    {
        var text = arguments.Text("expression") ?? throw Fields.Missing("expression");
        var isTyped = arguments.Text("context") == "repl";
        if (isTyped && ConsoleLanguage.Knows(text))
            return new { Result = await Enter(text), VariablesReference = 0 };
        try
        {
            return new { Result = await Read(() => variables.Evaluate(text, arguments)), VariablesReference = 0 };
        }
        catch (InputException error) when (isTyped)
        {
            throw new InputException($"{error.Message}\nIf you meant a console line, help lists them.");
        }
    }

    private async Task<object?> Enter(string lines)
    {
        List<string> said = [];
        await Read(() => replies = said);
        try
        {
            foreach (var line in lines.Split('\n', StringSplitOptions.TrimEntries))
            {
                if (await session.Submit(line) is { } error)
                    throw new InputException(error);
            }
        }
        finally
        {
            await session.Look(() => Task.FromResult(replies = null));
        }

        return string.Join('\n', said);
    }

    /// <summary>
    /// Tells the client what a request has changed in passing. Returns whether the run seems to be going.
    /// </summary>
    private bool CatchUp()
    {
        foreach (var id in breakpoints.TakeDeleted())
            client.Event("breakpoint", new { Reason = "removed", Breakpoint = new { id, Verified = false } });
        if (hasBegun && seemsToRun && !session.IsRunning)
            Debugger.Pause();
        return seemsToRun;
    }

    private void Said(Notice notice)
    {
        if (replies is not null)
            replies.Add(notice.Text);
        else
            client.Output(notice.Code == ExitCode.Done ? "console" : "stderr", notice.Text);
    }

    private void Stopped(Hit stop)
    {
        Forget();
        seemsToRun = false;
        var isOver = stop.Kind switch
        {
            StopKind.EndOfScript => !launch.StopsAtEnd,
            StopKind.Fault or StopKind.EndOfRecording => launch.NoDebug,
            _ => false,
        };
        if (isOver)
        {
            session.Quit();
            return;
        }

        client.Event(
            "stopped",
            new
            {
                Reason = ReasonFor(stop.Kind),
                Description = stop.Reason,
                Text = stop.Kind == StopKind.Fault ? stop.Reason : null,
                ThreadId = ClientStacks.ThreadOf(stacks.Running),
                AllThreadsStopped = true,
                HitBreakpointIds = stop.Numbers.IsEmpty ? null : stop.Numbers.ToList(),
            }
        );
    }

    private void Resumed()
    {
        Forget();
        if (!seemsToRun)
            client.Event(
                "continued",
                new { ThreadId = ClientStacks.ThreadOf(stacks.Running), AllThreadsContinued = true }
            );
        seemsToRun = true;
    }

    private void Forget()
    {
        stacks.Frames.Forget();
        variables.Forget();
    }
}
