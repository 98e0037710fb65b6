using BossActors.Host.Engine;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Study;

/// <summary>
/// Lists a run's accesses to the words that are shared in it. A loop that waits is listed for one turn.
/// </summary>
internal sealed class AccessLog
{
    private const int MostAccesses = 200_000;
    private const int LongestLoop = 12;
    private const int ShortestText = 3;

    private readonly TracedRun run;
    private readonly Func<Address, bool> isShared;
    private readonly List<NamedWord> equates;
    private Symbols? symbols;
    private string lastDevice = "";

    private AccessLog(TracedRun run, Func<Address, bool> isShared, Micros from, List<SharedAccess> accesses)
    {
        this.run = run;
        this.isShared = isShared;
        equates =
        [
            .. NamedWord
                .InExecutive(run.Simulation.Scenario)
                .Append(new NamedWord("TAB2", null, ExecutiveMap.TypeInTable)),
        ];
        var events = run.Simulation.Events;
        events.Milestone += _ => symbols = null;
        events.Finished += (interrupt, _) => lastDevice = interrupt.Ticket.Device.Name;
        events.Calling += () => lastDevice = "";
        run.Tracer.Touched += touch =>
        {
            if (run.Simulation.Now >= from && accesses.Count < MostAccesses)
                Add(touch, accesses);
        };
    }

    /// <summary>The logs of some runs, for the words that are shared in any of them.</summary>
    /// <param name="from">Earlier accesses are left out.</param>
    public static async Task<List<List<SharedAccess>>> Of(
        IReadOnlyList<(TryRunner Runner, ImmutableArray<Move> Moves)> runs,
        Micros from
    )
    {
        List<TracedRun> finished = [];
        foreach (var (runner, moves) in runs)
            await runner.Run(moves, watch: finished.Add);
        List<List<SharedAccess>> logs = [];
        foreach (var (runner, moves) in runs)
        {
            logs.Add([]);
            await runner.Run(moves, watch: run =>
                _ = new AccessLog(run, address => finished.Exists(one => IsShared(one, address)), from, logs[^1])
            );
        }

        return WithPointersNamed(logs);
    }

    /// <summary>A value is taken for a pointer if the word at that address is reached by something other than its name.</summary>
    private static List<List<SharedAccess>> WithPointersNamed(List<List<SharedAccess>> logs)
    {
        var pointers = logs.SelectMany(log => log)
            .DistinctBy(access => (access.At, access.Address))
            .Where(access => access.Line is not null && Statement.IsName(access.Word))
            .Where(access => !access.Instruction.Contains(access.Word, StringComparison.OrdinalIgnoreCase))
            .DistinctBy(access => access.Address)
            .ToDictionary(access => Show(new(access.Address)), access => $"the address of {access.Word}");
        return logs.ConvertAll(log =>
            log.ConvertAll(access =>
                pointers.TryGetValue(access.Value, out var pointer)
                    ? access with
                    {
                        Value = $"{access.Value}, {pointer}",
                    }
                    : access
            )
        );
    }

    /// <summary>
    /// Every caller stores into an entry point, which matters only if one returns by another's address.
    /// </summary>
    private static bool IsShared(TracedRun run, Address address)
    {
        var word = run.Conflicts.Words.Peek(address);
        var isEntry = Interpreter.IsRoutine(address + 1, run.Simulation.Machine.Core[address + 1]);
        return run.Conflicts.IsShared(address) && (word.HasCrossed || !isEntry);
    }

    /// <summary>Decimal digits if it is that, text if it reads as that, and otherwise a binary number.</summary>
    public static string Show(Word word)
    {
        var sign = word.IsMinus ? "-" : "";
        if (word.Magnitude <= Word.AddressMask)
            return $"{sign}{word.Magnitude}";
        var digits = Enumerable
            .Range(0, 6)
            .Select(i => ((word.Magnitude >> (4 * i)) & 15) - ExcessThree.ZeroDigit)
            .Reverse()
            .ToList();
        if (digits.TrueForAll(digit => digit is >= 0 and <= 9))
            return $"{sign}:{long.Parse(string.Concat(digits), null)}";
        var text = CharacterSet.Decode(word);
        return
            text.Trim().Length >= ShortestText && text.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == ' ')
            ? $"'{text}'"
            : $"{sign}0{Convert.ToString(word.Magnitude, 8)}";
    }

    private static string WayBack(int bits, Symbols symbols)
    {
        var address = new Word(bits).Address;
        var place = SharedAccess.PlaceOf(symbols.SourceOf(address));
        return place.Length == 0 ? Octal.Address(address) : $"{Octal.Address(address)}, the address of {place}";
    }

    private void Add(Touch touch, List<SharedAccess> accesses)
    {
        if (!isShared(touch.Address))
            return;
        symbols ??= new(run.Simulation);
        var line = touch.At > 0 ? symbols.SourceOf(touch.At) : null;
        var access = new SharedAccess(
            touch.At > 0 ? run.Tracer.StepStarted : run.Simulation.Now,
            WhoMade(touch),
            touch.Party.Key < 0
                ? SharedAccess.SystemDepth
                : run.Simulation.Boss.View.Frames.Count + touch.Party.HandlerLevel,
            touch.At,
            touch.Address,
            NameOf(touch.Address, line, symbols),
            touch.Stores,
            touch.Address == Core.InputOutputCell ? WayBack(touch.Value, symbols) : Show(new(touch.Value))
        )
        {
            Line = line,
        };
        if (!IsRepeat(access, accesses))
            accesses.Add(access);
    }

    private string WhoMade(Touch touch)
    {
        if (touch.Party != AccessTracer.System)
            return touch.Party.Name;
        if (touch.Address == Core.InputOutputCell)
            return "an interrupt";
        return lastDevice is "" or "typewriter" ? touch.Party.Name : $"the channel of {lastDevice}";
    }

    private static bool IsRepeat(SharedAccess access, List<SharedAccess> accesses)
    {
        for (
            var i = accesses.Count - 1;
            i >= Math.Max(0, accesses.Count - LongestLoop) && accesses[i].Who == access.Who;
            i--
        )
        {
            if (accesses[i].IsLike(access))
                return accesses[i].Value == access.Value
                    && accesses.Skip(i).All(since => !since.Stores || since.Value == access.Value);
        }

        return false;
    }

    /// <summary>The name that its instruction gives it, if that is all there is to the address.</summary>
    private string NameOf(Address address, SourceLine? line, Symbols symbols)
    {
        if (address > WordTable.SenseIndicators)
            return $"sense indicator {address - WordTable.SenseIndicators}";
        if (address >= WordTable.IndexRegisters)
            return $"index register {address - WordTable.IndexRegisters}";
        var operands = line is { } source ? Statement.Split(Statement.Parse(source).Operands) : [];
        if (operands is [_] or ["1" or "2" or "4" or "8", _] && Statement.IsName(operands[^1].Split('+')[0]))
            return operands[^1];
        var near = equates.Where(word => word.Address <= address && address < word.Address + ExecutiveMap.TableWords);
        if (near.MaxBy(word => word.Address) is { } named)
            return named.Address == address ? named.Name : $"{named.Name}+{address - named.Address}";
        return symbols.Describe(address).Split(' ', ':')[^1];
    }
}
