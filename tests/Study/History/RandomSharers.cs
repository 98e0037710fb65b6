using System.Text;

namespace BossActors.Tests;

/// <summary>
/// A seeded principal program and symbiont that use six shared words in every way, and wait for each other in loops. It
/// knows what each of its lines reads and stores, and so keeps a log of its own as they run.
/// </summary>
internal sealed class RandomSharers : IRunObserver
{
    public const string Place = "TAB2+8-TAB2+13";
    public const int Words = 6;

    public const string Script =
        Bench.Boot + "type RS KILL 0 CALL MAIN 2\nexpect IN USE\ntype RS KILL 0 CALL SIDE 7\nwait 1500ms\n";

    /// <summary>TAB2 is at octal 160.</summary>
    public const int First = 0x70 + 8;

    private readonly Random random;
    private readonly Dictionary<(string File, int Line), Use> uses = [];
    private readonly List<string> lines = [];
    private string file;
    private Func<Core, IEnumerable<string>> unfinished;

    public RandomSharers(int seed)
    {
        random = new(seed);
        Main = Write("main.utm", WriteMain);
        Side = Write("side.utm", WriteSide);
    }

    public string Main { get; }

    public string Side { get; }

    /// <summary>Rows as <c>boss history --out</c> should have them.</summary>
    public List<string> Log { get; } = [];

    public void Attach(Simulation simulation)
    {
        var machine = simulation.Machine;
        simulation.Events.Executing += () =>
        {
            Finish(machine.Core);
            if (LineAt(machine.Cpu.Counter, simulation) is var (program, place) && uses.TryGetValue(place, out var use))
                Begin(use, $"{program},{place.File}:{place.Line}", machine);
        };
    }

    public void Finish(Core core)
    {
        Log.AddRange(unfinished?.Invoke(core) ?? []);
        unfinished = null;
    }

    private static (string, (string File, int Line))? LineAt(int address, Simulation simulation)
    {
        if (simulation.Boss.Residents.FirstOrDefault(program => program.Holds(address)) is not { } owner)
            return null;
        var listing = simulation.Scenario.Programs.Single(program => program.Name == owner.Name).Code.Listing;
        var assembled = address - owner.First + owner.AssembledAt;
        var place = listing.FirstOrDefault(line => line.Address == assembled && line.Words.Length > 0)?.Source.Place;
        return place is { } known ? (owner.Name, (Path.GetFileName(known.File), known.Line)) : null;
    }

    private static string InOctal(Word word) =>
        (word.IsMinus ? "-" : "") + Convert.ToString(word.Magnitude, 8).PadLeft(8, '0');

    private void Begin(Use use, string who, Machine machine)
    {
        var now = machine.Cpu.Now;
        var last = First + use.Last + (use.IsIndexed ? machine.Cpu.Index[1] : 0);
        var before = Enumerable.Range(last - use.Count + 1, use.Count).Select(at => (at, machine.Core[at])).ToList();
        var access = use.Stores ? "write" : "read";
        unfinished = core =>
            before.Select(word =>
                $"{now},{access},{Convert.ToString(word.at, 8).PadLeft(5, '0')},{InOctal(word.Item2)},{InOctal(core[word.at])},{who}"
            );
    }

    private string Write(string name, Action write)
    {
        file = name;
        lines.Clear();
        write();
        return new StringBuilder().AppendJoin('\n', lines).Append('\n').ToString();
    }

    private void Add(string text, Use use = null)
    {
        lines.AddRange(text.Split('\n'));
        if (use is not null)
            uses[(file, lines.Count)] = use;
    }

    private void WriteMain()
    {
        Add("DUMP   01 DUMP\nW EQU TAB2+8\n USE 3\nSTART NOP");
        for (var part = 0; part < 4; part++)
        {
            Work();

            // It polls until the symbiont stores to the word, which is a loop that a run skips.
            var flag = random.Next(Words);
            Add($" LA 8,W+{flag}", new(flag, 1, Stores: false));
            Add($" C 8,W+{flag}", new(flag, 1, Stores: false));
            if (random.Next(2) == 0)
                Add($" SA 4,W+{(flag + 1) % Words}", new((flag + 1) % Words, 1, Stores: true));
            else
                Add(" NOP");
            Add($" LX 5,(0)\n IXC 5,PAUSE\n JL $-1\n LA 2,(1)\n C 8,W+{flag}", new(flag, 1, Stores: false));
            Add(" JE $-7");
        }

        Add($" J START\nPAUSE ICW {random.Next(4, 16)},1");
        Pointers();
        Add(" END START");
    }

    private void WriteSide()
    {
        Add("$ SYM R\nW EQU TAB2+8\n USE 3\nBASE EQU $\nFIRST LA 8,(01300000+LINE)\n SLJ PRRQ\n NOP\n SLJ SLEEP");
        Work();
        for (var word = 0; word < Words; word++)
        {
            Add(" LA 8,TURNS\n BA 8,(1)\n SA 8,TURNS");
            Add($" SA 8,W+{word}", new(word, 1, Stores: true));
        }

        Add(" J FIRST\nSLEEP + FIRST\n SLJ *$+1\n + PRRL\n + SAVE\n + BASE\nENTRY J *SLEEP");
        Add("SAVE RES 9\nTURNS + 0\nLINE RES 32");
        Pointers();
        Add(" END ENTRY");
    }

    private void Pointers()
    {
        for (var word = 0; word < Words; word++)
            Add($"P{word} + W+{word}");
    }

    private void Work()
    {
        for (var left = random.Next(4, 12); left > 0; left--)
        {
            var word = random.Next(Words);
            var (name, registers, count) = random.GetItems(Operations, 1)[0];
            var use = new Use(Math.Max(word, count - 1), count, name.StartsWith('S'));
            switch (random.Next(3))
            {
                case 0:
                    Add($" {name} {registers}W+{use.Last}", use);
                    break;
                case 1:
                    Add($" {name} {registers}*P{use.Last}", use);
                    break;
                default:
                    Add($" LX 1,({use.Last})\n {name} {registers}W,1", use with { Last = 0, IsIndexed = true });
                    break;
            }
        }
    }

    private static (string Name, string Registers, int Words)[] Operations =>
        [
            ("LA", "8,", 1),
            ("LAN", "4,", 1),
            ("LA", "6,", 2),
            ("LA", "15,", 4),
            ("OR", "2,", 1),
            ("AND", "8,", 1),
            ("CM", "12,", 2),
            ("LX", "2,", 1),
            ("LAD", "8,", 2),
            ("SA", "8,", 1),
            ("SAN", "4,", 1),
            ("SA", "14,", 3),
            ("SZ", "", 1),
            ("SX", "2,", 1),
            ("SAA", "2,", 2),
        ];

    private sealed record Use(int Last, int Count, bool Stores, bool IsIndexed = false);
}
