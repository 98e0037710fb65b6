using BossActors.Host.Engine;
using BossActors.Host.Study;

namespace BossActors.Host.Live;

/// <summary>
/// Finds the accesses to words and the changes of registers that a run is to stop at, and describes them.
/// </summary>
internal sealed class AccessWatcher
{
    private readonly Boss boss;
    private readonly Action<Breakpoint, string> found;
    private readonly AccessFeed feed;
    private readonly List<Touch> touches = [];
    private Breakpoint.Watch[] words = [];
    private Breakpoint.RegisterWatch[] registers = [];
    private Word[] values = [];

    public AccessWatcher(Simulation simulation, Action<Breakpoint, string> found)
    {
        this.found = found;
        boss = simulation.Boss;
        feed = new(NoteWord, NoteRegisters);
        simulation.Watch(feed);
    }

    public bool IsArmed => words.Length + registers.Length > 0;

    public void Arm(IReadOnlyList<Breakpoint> breakpoints)
    {
        words = [.. breakpoints.OfType<Breakpoint.Watch>()];
        registers = [.. breakpoints.OfType<Breakpoint.RegisterWatch>()];
        values = [.. registers.Select(watch => watch.Register.Read(boss.Cpu))];
        feed.Switch(IsArmed, reads: words.Any(watch => watch.Kind is WatchKind.Read or WatchKind.Access));
    }

    /// <summary>Reports what has been done since the last call. The conditions see the machine as it is now.</summary>
    public void Settle()
    {
        feed.EndAct();
        if (touches.Count == 0)
            return;
        foreach (var deed in touches.GroupBy(touch => (touch.Watch.Number, touch.By, touch.Stores)))
        {
            var watch = deed.First().Watch;
            if (!watch.Applies(boss))
                continue;
            var outcomes = deed.GroupBy(touch => touch.Address)
                .Select(word => word.First() with { New = word.Last().New })
                .Where(touch => watch is not Breakpoint.Watch { Kind: WatchKind.Change } || touch.Old != touch.New)
                .ToList();
            if (outcomes.Count > 0)
                found(watch, Describe(outcomes[0], others: outcomes.Count - 1));
        }

        touches.Clear();
    }

    private void NoteWord(Act by, Address address, Word? stored)
    {
        foreach (var watch in words)
        {
            var isWanted = watch.Kind == WatchKind.Access || (watch.Kind == WatchKind.Read) == (stored is null);
            if (!isWanted || watch.First.In(boss) is not { } first || address < first || address >= first + watch.Count)
                continue;
            var old = boss.Core.Peek(address);
            touches.Add(new(watch, by, address, stored is not null, old, stored ?? old));
        }
    }

    private void NoteRegisters(Act by)
    {
        for (var i = 0; i < registers.Length; i++)
        {
            var value = registers[i].Register.Read(boss.Cpu);
            if (value != values[i])
                touches.Add(new(registers[i], by, 0, Stores: true, values[i], value));
            values[i] = value;
        }
    }

    private string Describe(Touch touch, int others)
    {
        var who = feed.Names.Who(touch.By);
        var means = MeansOf(touch.By);
        if (touch.Watch is Breakpoint.RegisterWatch { Register: var register })
            return $"{who} changed {register.Name}{means} from {register.Brief(touch.Old)} to {register.Brief(touch.New)}";

        var name = touch.Watch is Breakpoint.Watch { Count: 1 } one
            ? one.Name
            : $"{Octal.Address(touch.Address)} {feed.Names.LabelOf(touch.Address)}".TrimEnd();
        var more = others == 0 ? "" : $" and {others} more";
        var old = WordText.Brief(touch.Old);
        var outcome =
            !touch.Stores ? $"is {old}"
            : touch.Old == touch.New ? $"stayed {old}"
            : $"changed from {old} to {WordText.Brief(touch.New)}";
        return $"{who} {(touch.Stores ? "stored" : "read")} {name}{more}{means}; the word {outcome}";
    }

    /// <summary>The instruction that did it, or that called the routine which did.</summary>
    private string MeansOf(Act act)
    {
        if (act.Agent is not (Agent.Program or Agent.Routine))
            return "";
        if (feed.Names.SourceOf(act.At) is { Length: > 0 } line)
            return $" {(act.Agent == Agent.Program ? "with" : "for")} {feed.Names.TextOf(act.At)} ({line})";
        return act.Agent == Agent.Program
            ? $" with {Disassembler.Disassemble(boss.Core.Peek(act.At))} ({Octal.Address(act.At)})"
            : "";
    }

    private readonly record struct Touch(Breakpoint Watch, Act By, Address Address, bool Stores, Word Old, Word New);
}
