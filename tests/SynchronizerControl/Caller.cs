namespace BossActors.Tests;

/// <summary>A return line that a program took, with what it had in AR4 and index register 1, and the clock.</summary>
internal sealed record Return(string Line, Word Ar4, int Index1, int Millisecond);

/// <summary>
/// Writes a real program out of the manual's calling sequences. The program keeps a trail of the return lines that it
/// takes.
/// </summary>
/// <param name="release">
/// For a symbiont, the entry on which it releases. It runs its calls each time it gets a message.
/// </param>
internal sealed class Caller(string name = "TEST", string release = null)
{
    private static readonly Dictionary<string, string[]> ReturnLines = new()
    {
        ["CDRQ"] = ["error", "notready", "ready"],
        ["PCVF"] = ["error", "notready", "ready"],
        ["PRVF"] = ["error", "notready", "ready"],
        ["RTVF"] = ["notready", "ready"],
        ["WTVF"] = ["notready", "end", "ready"],
    };

    private readonly List<string> code = [],
        data = [];
    private readonly Dictionary<string, string> marks = [];

    public string Name => name;

    /// <summary>The script that runs a principal program to its last call.</summary>
    public string Script => $"{Bench.Call(name)}expect {name} DONE\n";

    /// <summary>
    /// The function that prints ("PR") or punches ("PC") one of the buffers B1 to B4, which hold "ITEM 1" to "ITEM 4".
    /// </summary>
    public static string Item(string device, int buffer) => $"({(device == "PR" ? "01300000" : "0700000")}+B{buffer})";

    public static string Tape(int unit, int function, string address = "0") =>
        $"({(unit << 20) | (function << 16) | (1 << 15)}+{address})";

    /// <summary>Adds lines of source, separated by " | ". A line with a label starts with '@'.</summary>
    public Caller Do(string source) => Add(code, source);

    public Caller Data(string source) => Add(data, source);

    public Caller Delay(int milliseconds) =>
        Do($"RCK 1 | BA 1,({milliseconds}) | SA 1,UNTIL | RCK 1 | C 1,UNTIL | JL $-2");

    public Caller Say(string text) =>
        Do($"LA 1,(T{data.Count},1) | LA 2,(077777777) | BA 2,(077777777) | + 037777 | J $-4")
            .Data($"@T{data.Count} + '{text}~'");

    public Caller Mark(string line)
    {
        marks[$"M{marks.Count}"] = line;
        return Do($"SLJ MARK | @M{marks.Count - 1} NOP");
    }

    /// <param name="entry">The dispatcher's entry point, whose return lines are those of the manual.</param>
    /// <param name="wait">Whether the not-ready return goes back to the call.</param>
    /// <param name="channel">For a symbiont's tape call, its channel.</param>
    public Caller Call(string entry, string function = "(0)", bool wait = false, int channel = 0)
    {
        var (call, lines) = ($"C{code.Count}", ReturnLines.GetValueOrDefault(entry, ["deferred", "accepted"]));
        Do($"@{call} LA 8,{function} | SLJ {(channel == 0 ? entry : $"*{entry.Insert(2, "S")}+{channel}")}");
        if (entry == "CDRQ")
            Do($"@{call}AT + 0");
        foreach (var line in lines)
            Do($"J {call}{(wait && line == "notready" ? "" : line)}");
        foreach (var line in lines)
        {
            Do($"@{call}{line} NOP");
            if ((entry, line) == ("CDRQ", "ready"))
                Do($"LX 1,{call}AT | LA 4,0,1");
            Mark(line).Do($"J {call}OVER");
        }

        return Do($"@{call}OVER NOP");
    }

    public Caller Await(string entry, string function = "(0)", int times = 1)
    {
        for (var i = 0; i < times; i++)
            Call(entry, function, wait: true);
        return this;
    }

    /// <summary>Finishes the program, and puts it on a bench.</summary>
    public Bench On(Bench bench = null)
    {
        if (release is null)
            Say($"{name} DONE").Do("J $ | SLJ EOJ");
        else
            Do("@IDLE SLJ WAIT | J IDLE");
        var buffers = string.Concat(Enumerable.Range(1, 4).Select(i => $"@B{i} ALIGN 0100 | + 'ITEM {i}' | "));
        var start = release is null
            ? "@START NOP"
            : $"@WAIT + IDLE | SLJ *$+1 | + {release} | + SAVE | + BASE | @START TC (KEYREL) | J $+2 | J *WAIT | RC (KEYREL)";
        List<string> lines = [release is null ? "DUMP   01 DUMP" : "$ SYM H"];
        Add(lines, $"{buffers}ALIGN 0100 | @SAVE RES 9 | @TRAIL RES 200 | USE 3 | @BASE RES 0 | {start}");
        lines.AddRange(code);
        Add(
            lines,
            "@MARK + $ | LX 2,TIP | LA 8,MARK | RCK 1 | SX 1,UNTIL | LA 2,UNTIL | SA 15,3,2 | IX 2,(4) | SX 2,TIP | J *MARK | @TIP + TRAIL | @UNTIL + 0"
        );
        return (bench ?? new()).Program(name, string.Join('\n', [.. lines, .. data, " END START"]));
    }

    public async Task<(BenchRun Run, Return[] Trail)> Run(Bench bench = null, params IRunObserver[] observers)
    {
        var run = await On(bench).Run(Script, observers);
        return (run, Trail(run));
    }

    public Return[] Trail(BenchRun run)
    {
        var lines = marks.ToDictionary(mark => run.Address(name, mark.Key), mark => mark.Value);
        return
        [
            .. run
                .Core.Read(run.Address(name, "TRAIL"), 200)
                .Chunk(4)
                .TakeWhile(words => words[0].Bits != 0)
                .Select(words => new Return(lines[words[0].Bits], words[1], words[2].Bits, words[3].Bits)),
        ];
    }

    private Caller Add(List<string> lines, string source)
    {
        lines.AddRange(source.Split(" | ").Select(line => line.StartsWith('@') ? line[1..] : " " + line));
        return this;
    }
}

internal static class Trails
{
    public static string Lines(this IEnumerable<Return> trail) => string.Join(' ', trail.Select(step => step.Line));

    public static List<(FunctionSpecification Function, Interrupt Interrupt)> OnUnit(this BenchRun run, int unit) =>
        run.Functions.FindAll(done => done.Interrupt.Ticket.Device.Number == unit);

    /// <summary>Mounts a tape of six blocks, in which block n holds 10n + 1, 10n + 2 and 10n + 3.</summary>
    public static Bench WithTape(this Bench bench, int unit, int badBlock = 0)
    {
        var tape = new MediumBuilder(Medium.Empty);
        for (var n = 1; n <= 6; n++)
            TapeFile.Append(
                tape,
                WordBytes.From([new((10 * n) + 1), new((10 * n) + 2), new((10 * n) + 3)]),
                n == badBlock
            );
        return bench.File($"t{unit}.tap", tape.ToMedium().ToArray()).Set($"tapes.{unit} = t{unit}.tap");
    }

    /// <summary>The part of a script that loads a symbiont beside the principal program.</summary>
    public static string Load(this Caller symbiont, int channel) =>
        $"type RS KILL 0 CALL {symbiont.Name} {channel}\nexpect {symbiont.Name} 7\nwait 2s\n";
}
