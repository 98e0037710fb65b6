using System.Text.RegularExpressions;

namespace BossActors.Tests;

/// <summary>
/// Writes small programs for the tests of operational control. Statements are separated by semicolons, and a label ends
/// in a colon.
/// </summary>
internal static partial class JobText
{
    /// <summary>A stop loop, which GO ends.</summary>
    public const string Stop = "J $";

    public static readonly string DumpCard = Card("DUMP", 1, "DUMP");

    private const string Subroutines = """
        SAY: + $; SA 15,SAID+3; LA 1,(SAID,1); LA 2,(077777777); BA 2,(077777777); + 037777; J $-4; J *SAY; SAID: RES 4
        """;

    private const string TapeSubroutines = """
        PUT: + 0; SA 4,ITEM; OR 8,(0300000+BOTH); SLJ WTRQ; NOP; SLJ WTVF; J $-1; NOP; J *PUT; BOTH: SCAT 2,HEAD;
        GET: + 0; SZ ITEM; OR 8,(01300000+HEAD); SLJ RTRQ; NOP; SLJ RTVF; J $-1; LA 15,('GOT     ~'); LA 4,ITEM; SLJ SAY; J *GET;
        HEAD: + 010001; ITEM: RES 200
        """;

    /// <summary>A tape assignment card, in the columns of manual III.I.6.a.</summary>
    public static string Card(string alias, int? file, string operation, params int[] numbers) =>
        $"{alias, -6} {file, 2:00} {operation, -6}{string.Concat(numbers.Select(number => $"{number, 4}"))}\n";

    /// <summary>A principal program that does its statements and then ends.</summary>
    public static string Job(string cards = "", string statements = "NOP", string data = "") =>
        $"{cards}\n{Source($"USE 3; START: NOP; {statements}; SLJ EOJ; {Subroutines}; {TapeSubroutines}; {data}; END START")}";

    /// <summary>
    /// A symbiont that does its statements at each message. It releases on the tape write channel, so that any number
    /// can be in core.
    /// </summary>
    public static string Symbiont(string cards, string statements, string data = "", string origin = "") =>
        $"{cards}\n"
        + Source(
            $"""
            {origin}; USE 3; BASE: EQU $; AGAIN: SLJ WTRL; + AREA; ENTRY: SLJ IOLX; + BASE; TC KEY; J $+2; J AGAIN; RC KEY; {statements}; J AGAIN;
            KEY: + KEYREL; AREA: RES 9; {Subroutines}; {data}; END ENTRY
            """
        );

    public static string Source(string statements) =>
        string.Concat(
            statements
                .Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                .Select(statement =>
                    Label().IsMatch(statement) ? $"{Label().Replace(statement, "$1 ")}\n" : $" {statement}\n"
                )
        );

    /// <summary>Types up to 15 characters.</summary>
    public static string Say(string text) => $"LA 15,('{text}~'); SLJ SAY";

    /// <summary>Writes a block of one item of four characters on a file.</summary>
    public static string Put(int file, string item) =>
        $"LA 8,(010001); SA 8,HEAD; LA 8,*(24,21,TAPES+{file}); LA 4,('{item}'); SLJ PUT";

    /// <summary>Reads a block of a file, and types GOT and its first four characters.</summary>
    public static string Get(int file) => $"LA 8,*(24,21,TAPES+{file}); SLJ GET";

    public static string Open(int file) => $"SLJ OPEN; + TAPES+{file}";

    public static string Close(int file) => $"SLJ CLOSE; + TAPES+{file}";

    public static string Swap(int file) => $"SLJ SWAP; + TAPES+{file}";

    /// <summary>A bench with a quick attendant.</summary>
    public static Bench With(string name, string source) =>
        new Bench().Set("attendant.handling-time = 2s\nlimit = 10m").Program(name, source);

    /// <summary>Puts reels in the library under an alias, each with one item.</summary>
    public static Bench Reels(this Bench bench, string alias, params string[] items)
    {
        foreach (var item in items)
            bench.File($"{item}.txt", $"{item}\n");
        return bench.Set($"reels.{alias} = [{string.Join(", ", items.Select(item => $"\"{item}.txt\""))}]");
    }

    [GeneratedRegex(@"^(\w+): ")]
    private static partial Regex Label();
}
