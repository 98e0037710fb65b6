using System.Runtime.InteropServices;

namespace BossActors.Processor;

/// <summary>
/// Runs each instruction in the fastest way that has code for it: compiled, by a shortcut, or from its definition. When
/// the shortcuts have done enough work to pay for it, it traces where the program goes, and compiles that.
/// </summary>
internal sealed class FastPath(Machine machine)
{
    /// <summary>After so many cycles of shortcuts it sees whether the program is back in compiled code.</summary>
    private const long LongestBurst = 4096;

    private readonly Cpu cpu = machine.Cpu;
    private readonly Core core = machine.Core;
    private readonly Interpreter plain = machine.Interpreter;
    private readonly FastInterpreter shortcuts = new(machine.Cpu, machine.Core);
    private readonly Dictionary<Address, Visits> trace = [];
    private CompiledCode? code;
    private long heat,
        traced,
        compiledBefore;
    private int doublings;

    /// <summary>
    /// How many instructions the shortcuts do before it compiles, and how many it traces. Compiling takes about as long
    /// as those did.
    /// </summary>
    public (long Heat, long Trace) Patience { get; set; } = (8_000_000, 50_000);

    /// <summary>How many instructions have been done by compiled code.</summary>
    public long Compiled { get; private set; }

    private long Threshold => Patience.Heat << doublings;

    /// <summary>Does just what repeating <see cref="Interpreter.Step"/> does, until the limit or an exit.</summary>
    public Exit Run(Micros limit)
    {
        var exit = Exit.None;
        while (exit == Exit.None && cpu.Now < limit)
            exit = heat < Threshold ? Dash(((limit - cpu.Now - 1) / InstructionSet.Cycle) + 1) : Trace();
        return exit;
    }

    private Exit Dash(long cycles)
    {
        var exit = Exit.None;
        var budget = Budget.Of(Math.Min(cycles, Budget.MostCycles));
        var left = code?.Run(budget, ref exit) ?? budget;
        if (left != budget)
        {
            Compiled += Budget.Settle(cpu, budget - left);
        }
        else
        {
            budget = Budget.Of(Math.Min(cycles, LongestBurst));
            left = shortcuts.Burst(budget, out exit);
            heat += Budget.Settle(cpu, budget - left);
        }

        return exit == Exit.None && left >= 0 ? plain.Step() : exit;
    }

    private Exit Trace()
    {
        var at = cpu.Counter;
        var exit = plain.Step();
        ref var visits = ref CollectionsMarshal.GetValueRefOrAddDefault(trace, at, out _);
        visits = new(visits.Count + 1, cpu.Counter == at + 1 ? visits.Target : cpu.Counter);
        if (++traced < Patience.Trace)
            return exit;

        // A program that keeps outrunning its compiled code is compiled ever more rarely.
        doublings = code is null || Compiled - compiledBefore > heat ? 0 : doublings + 1;
        code = new(cpu, core, trace);
        heat = 0;
        traced = 0;
        compiledBefore = Compiled;
        trace.Clear();
        return exit;
    }
}

/// <summary>How often a trace came to an instruction, and where it last jumped to from there.</summary>
internal readonly record struct Visits(int Count, Address Target);
