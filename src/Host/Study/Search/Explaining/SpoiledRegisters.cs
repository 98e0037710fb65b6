using BossActors.Host.Engine;

namespace BossActors.Host.Study;

/// <summary>
/// Finds where a program uses a register that its own interrupt handler has changed and not put back.
/// </summary>
internal sealed class SpoiledRegisters
{
    private const int MostFound = 64;

    /// <summary>Registers are numbered by their places in <see cref="Cpu.Environment"/>.</summary>
    private const int Comparison = 1;
    private const int FirstArithmetic = 4;
    private const int IndexZero = 7;

    private readonly TracedRun run;
    private readonly Cpu cpu;
    private readonly Dictionary<int, Use> setByProgram = [];
    private readonly Dictionary<int, Use> setByHandler = [];
    private readonly Dictionary<int, (Use Use, int Before)> spoiled = [];

    /// <summary>The registers as the handler found them, while it runs.</summary>
    private int[]? atEntry;

    private SpoiledRegisters(TracedRun run)
    {
        this.run = run;
        cpu = run.Simulation.Machine.Cpu;
        run.Simulation.Events.Stepping += Step;
    }

    private List<Interleaving> Found { get; } = [];

    public static async Task<List<Interleaving>> In(TryRunner runner, ImmutableArray<Move> moves)
    {
        List<Interleaving> found = [];
        await runner.Run(moves, watch: run => found = new SpoiledRegisters(run).Found);
        return found;
    }

    private static string NameOf(int register) =>
        register switch
        {
            Comparison => "the comparison",
            > IndexZero => $"index register {register - IndexZero}",
            _ => $"AR{8 >> (register - FirstArithmetic)}",
        };

    private static string Show(int register, int value) =>
        register == Comparison ? ((Comparison)value).ToString().ToLowerInvariant() : AccessLog.Show(new(value));

    private static IEnumerable<int> Arithmetic(int named) =>
        Enumerable
            .Range(0, Spot.ArithmeticRegisters)
            .Where(i => (named & (8 >> i)) != 0)
            .Select(i => FirstArithmetic + i);

    private static IEnumerable<int> Index(int register) => register > 0 ? [IndexZero + register] : [];

    private static IEnumerable<int> ReadBy(Instruction instruction, Operation operation) =>
        operation.Mnemonic switch
        {
            Mnemonic.JL or Mnemonic.JE or Mnemonic.JG => [Comparison],
            Mnemonic.LA or Mnemonic.LAN or Mnemonic.LAD or Mnemonic.LAE or Mnemonic.RT or Mnemonic.RCK => [],
            Mnemonic.SX or Mnemonic.IX or Mnemonic.IXC => Index(instruction.Register),
            Mnemonic.DM => Arithmetic(8),
            Mnemonic.DD => Arithmetic(8 + 4),
            Mnemonic.JP => Arithmetic(operation.OperandFor(instruction.Register)),
            _ => operation.Register is RegisterUse.Set or RegisterUse.Pair ? Arithmetic(instruction.Register) : [],
        };

    private IEnumerable<int> SetBy(Operation operation)
    {
        if (operation.Mnemonic is Mnemonic.C or Mnemonic.CM or Mnemonic.CPA or Mnemonic.CPZ or Mnemonic.IXC)
            yield return Comparison;
        foreach (var spot in InstructionFlow.At(cpu.Counter, run.Simulation.Machine)?.Targets ?? [])
        {
            if (spot.Kind == SpotKind.Register)
                yield return FirstArithmetic + spot.Number;
        }
    }

    private void Step()
    {
        var core = run.Simulation.Machine.Core;
        var instruction = new Instruction(core[cpu.Counter]);
        if (!OwnHandler.IsInPlace(core) || InstructionSet.Decode(instruction) is not { } operation)
            return;
        var use = new Use(run.Tracer.Current, cpu.Now, cpu.Counter);
        if (use.Party.IsHandler)
        {
            atEntry ??= cpu.Environment();
            foreach (var register in SetBy(operation))
                setByHandler[register] = use;
            return;
        }

        NoteReturn();
        var indexes = Access
            .ControlWords(instruction, cpu, core)
            .Select(address => new ControlWord(core[address]).Index)
            .Append(instruction.Index);
        foreach (var register in ReadBy(instruction, operation).Concat(indexes.SelectMany(Index)))
        {
            if (spoiled.Remove(register, out var change) && Found.Count < MostFound)
                Found.Add(Explain(register, change.Use, change.Before, use));
        }

        foreach (var register in SetBy(operation))
        {
            spoiled.Remove(register);
            setByProgram[register] = use;
        }
    }

    private void NoteReturn()
    {
        if (atEntry is null)
            return;
        var atReturn = cpu.Environment();
        foreach (var (register, use) in setByHandler.Where(set => atReturn[set.Key] != atEntry[set.Key]))
            spoiled.TryAdd(register, (use, atEntry[register]));
        setByHandler.Clear();
        atEntry = null;
    }

    private Interleaving Explain(int register, Use handlers, int before, Use next)
    {
        var symbols = new Symbols(run.Simulation);
        var after = cpu.Environment()[register];
        var change = AccessOf(handlers, stores: true, after);
        var use = AccessOf(next, stores: false, after);
        var deed = $"{change.Who} left {change.Word} changed{change.Where}";
        if (!setByProgram.TryGetValue(register, out var last))
            return new($"{deed} before {use.Who}'s use of it{use.Where}", [change, use]);
        var set = AccessOf(last, stores: true, before);
        return new($"{deed} between {use.Who}'s setting it{set.Where} and using it{use.Where}", [set, change, use]);

        SharedAccess AccessOf(Use one, bool stores, int value) =>
            new(one.Time, one.Party.Name, 0, one.At, 0, NameOf(register), stores, Show(register, value))
            {
                Line = symbols.SourceOf(one.At),
            };
    }

    private readonly record struct Use(Party Party, Micros Time, Address At);
}
