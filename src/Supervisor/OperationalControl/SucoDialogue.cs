namespace BossActors.Supervisor;

/// <summary>
/// SUCO's side of its conversation with the operator: what an <c>RS</c> message or a GO leads to (manual III.E and
/// III.H).
/// </summary>
internal readonly struct SucoDialogue(Boss boss)
{
    private bool ChecksFirst => !boss.Has(Quirks.SucoActsBeforeChecking);

    private SucoState State => boss.State.Suco;

    private Runner Runner => boss.Runner;

    public void Answer(string text)
    {
        var message = SucoMessage.Parse(text);
        var prompt = Runner.Prompt;

        // A message to SUCO also answers a stop that was made while it waited.
        if (prompt is not null)
            new StopLoop(boss).Leave();
        switch (prompt, message)
        {
            case (null, _):
                PutPrincipalAside();
                Runner.Begin([new Step.Hold(), .. Obey(message, Steps.Load(ExecutiveImage.Suco))]);
                break;
            case (Prompt.Shortage, _):
                State.HeldMessage = text;
                break;
            case (Prompt.WhatsNext, _):
                Runner.Begin(Obey(message, []));
                break;
            case (_, SucoMessage.Call or SucoMessage.Rerun):
                Runner.Begin([.. InterruptLoad(), .. Obey(message, [])]);
                break;
            case (Prompt.Definition, _):
                Define(text);
                break;
            default:
                // SUCO is waiting already, so one GO serves for this message too.
                var changes = ChangeUnits(message) ?? [new Step.TypeOut("EH")];
                Runner.Continue([.. changes.Where(step => step is not Step.AwaitOperator), Runner.Question!]);
                break;
        }
    }

    /// <summary><c>RX NAME</c>: loads a principal program and starts it, with no tape assignment (III.D.1).</summary>
    public void LoadByName(string name)
    {
        if (Runner.Prompt is not null)
            new StopLoop(boss).Leave();
        var giveUp = Runner.Prompt is Prompt.Definition or Prompt.Delay ? InterruptLoad() : [];
        if (ChecksFirst)
        {
            if (Runner.Prompt is null)
                PutPrincipalAside();
            Runner.Begin([new Step.Hold(), .. Calls.ByName(name)]);
            return;
        }

        new Residency(boss).AbandonTapeWork(User.Principal);
        Runner.Begin([
            new Step.Hold(),
            .. giveUp,
            new Step.Kill(User.Principal),
            new Step.Find(name),
            new Step.Admit(User.Principal, AssignTapes: false),
        ]);
    }

    public void Go()
    {
        var prompt = Runner.Prompt;
        var held = State.HeldMessage;
        if (prompt == Prompt.Definition)
            Define("");
        else if (prompt == Prompt.Delay)
            Runner.Continue();
        else if (prompt == Prompt.Shortage && held.Length > 0)
            Runner.Begin(Obey(SucoMessage.Parse(held), []));
        else if (
            prompt == Prompt.WhatsNext
            && boss.State.Principal is null
            && State.DumpFile == 0
            && boss.Tasks is null
        )
            Runner.Begin(Eh());
        else
        {
            State.Spinning = boss.State.Principal is null;
            Runner.Begin(new Step.Leave());
        }
    }

    /// <summary>Asks for the value of a symbol on a DEF card (III.H.3.a).</summary>
    public static Step[] AskFor(string symbol) =>
        [new Step.TypeOut($"DEFINE {symbol}"), new Step.AwaitOperator(Prompt.Definition, symbol)];

    private void Define(string text)
    {
        var symbol = Runner.Question!.Subject;
        var words = text.Split([' ', '='], StringSplitOptions.RemoveEmptyEntries);
        if (words is [var named, _] && named == symbol)
            words = words[1..];
        if (words is [var number] && Octal.ParseNumber(number) is { } value and <= Word.AddressMask)
        {
            boss.State.Load.Definitions.Add(value);
            Runner.Continue();
        }
        else
        {
            Runner.Continue([new Step.TypeOut("EH"), .. AskFor(symbol)]);
        }
    }

    private Step[] Eh() => new Suco(boss).Reject(RefusalKind.NotUnderstood.Of());

    /// <summary>
    /// A stop loop is put aside too, so that nothing typed to SUCO can start the program while it is dumped.
    /// </summary>
    private void PutPrincipalAside()
    {
        State.PrincipalCounter = boss.Cpu.Counter;
        State.PrincipalStop = boss.TopFrame;
        boss.State.Frames.Clear();
    }

    /// <summary>A message has come that would end the load in hand.</summary>
    private Step[] InterruptLoad()
    {
        if (!ChecksFirst)
            return boss.State.Load.Program is { } program ? [new Step.Kill(program.Channel)] : [];
        new Suspension(boss).Begin();
        return [new Step.Hold()];
    }

    /// <param name="loadSuco">The steps that bring SUCO in, if it is not in already. </param>
    private Step[] Obey(SucoMessage? message, Step[] loadSuco)
    {
        switch (message)
        {
            case SucoMessage.Call call when IsPossible(call):
                return new Calls(boss).Begin(call, loadSuco);
            case SucoMessage.Rerun rerun:
                return [.. loadSuco, .. new Repositioner(boss).Begin(rerun)];
            default:
                return ChangeUnits(message) is { } steps
                    ? [.. loadSuco, .. steps, new Step.Leave()]
                    : [.. loadSuco, .. Eh()];
        }
    }

    private bool IsPossible(SucoMessage.Call call)
    {
        var releases = boss.Releases;
        return call.Kills.All(channel => channel == User.Principal || releases.On(channel) is not null)
            && (releases.On(call.Channel) is null || call.Kills.Contains(call.Channel));
    }

    private Step[]? ChangeUnits(SucoMessage? message) =>
        message switch
        {
            SucoMessage.TakeOffLine off => new OffLineUnits(boss).TakeOff(off.Off, off.Substitute),
            SucoMessage.PutOnLine on => new OffLineUnits(boss).PutOn(on.On),
            _ => null,
        };
}
