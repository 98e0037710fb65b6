namespace BossActors.Supervisor;

/// <summary>Says in plain words what the machine is doing, or waiting for.</summary>
internal static class Situation
{
    public static string Describe(Boss boss)
    {
        string?[] facts =
        [
            Refusal(boss),
            Control(boss),
            boss.TapeRead.Recovery.Description,
            boss.TapeWrite.Recovery.Description,
            Held(boss),
        ];
        return string.Join("; ", facts.OfType<string>());
    }

    /// <summary>
    /// What SUCO has just refused, and what to do about it. Null once it has gone on to something else.
    /// </summary>
    public static string? Refusal(Boss boss) => boss.Runner.Prompt is null ? null : boss.View.LastRefusal?.Explanation;

    private static string Control(Boss boss)
    {
        var cpu = boss.Cpu;
        var state = boss.State;
        var at = Octal.Address(cpu.Counter);
        if (boss.Machine.Console.IsLoading)
            return "the LOAD key is waiting for a first block from unit 0";
        if (cpu.Halted)
            return cpu.Instructions == 0 && state.Mode == Mode.Booting
                ? "the processor is halted: press CLEAR REWIND LOAD RUN"
                : $"the processor is halted at {at}: press RUN";
        if (boss.Machine.Ledger.IsHalted)
            return $"the processor is running at {at} with no BOSS in core: press CLEAR REWIND LOAD RUN";
        if (boss.TopFrame is { Kind: FrameKind.StopLoop } stop)
            return $"the executive is in its stop loop after '{stop.Reason}': type G to go on";
        if (boss.Runner.Question is { } question)
            return Awaited(question.Prompt, question.Subject);
        if (cpu.Counter == ExecutiveMap.Work)
            return "the supervisor is waiting for input or output to finish";
        if (cpu.Counter == ExecutiveMap.SucoSpin && boss.Tasks is { HasStarted: true } tasks)
            return tasks.IsUnderWay ? "no task is ready" : "the tasks have finished";
        if (cpu.Counter == ExecutiveMap.SucoSpin)
            return "there is no principal program, and the symbionts have released";
        if (cpu.Counter == ExecutiveMap.IdleLoop)
            return "the executive is spinning until a program is called: type RX NAME";

        var name = boss.Machine.Ledger.Owner;
        var prevented = cpu.InterruptsPrevented ? ", with interrupts prevented" : "";
        if (cpu.Waiting)
            return $"{name} is waiting in a request subroutine{prevented}";
        return boss.Machine.Interpreter.InStopLoop
            ? $"{name} is in a stop loop at {at}{prevented}"
            : $"{name} is running, at {at}{prevented}";
    }

    private static string Awaited(Prompt prompt, string subject) =>
        prompt switch
        {
            Prompt.WhatsNext => "SUCO is waiting for an answer to WHATS NEXT: type RS KILL 0 CALL NAME 2",
            Prompt.Shortage => "SUCO is short of core, and waits for a KILL and CALL message and then GO",
            Prompt.Definition => $"SUCO is waiting for the value of {subject}: type RS and a number",
            _ => $"SUCO is waiting for GO after '{subject}'",
        };

    private static string? Held(Boss boss) =>
        boss.Runner.Prompt == Prompt.WhatsNext && boss.State.Symbionts.Count > 0
            ? "the symbionts are held until then, or until GO is typed"
            : null;
}
