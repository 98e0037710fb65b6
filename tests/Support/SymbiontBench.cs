using static BossActors.Tests.JobText;

namespace BossActors.Tests;

/// <summary>Sets the scene for tests of the standard symbionts.</summary>
internal static class SymbiontBench
{
    /// <summary>Boots, gets a dump tape, and leaves SUCO's spin loop as the principal program.</summary>
    public static readonly string Idle = $"{Bench.Call("SETUP")}expect WHATS NEXT\ntype GO\n";

    public static Bench Empty() => With("SETUP", Job(DumpCard));

    public static Bench WithCards(int count) => Empty().Deck(Decks.Numbered(count));

    public static Bench WithLines(this Bench bench, int unit, int count) =>
        bench.File("lines.txt", string.Join('\n', Decks.Numbered(count))).Set($"tapes.{unit} = lines.txt");

    public static string CardTape(int file) => Load("CARDTAPE", 5, file);

    public static string TapePrint(int file) => Load("TAPEPRNT", 7, file);

    public static string Load(string name, int channel, int file) =>
        $"type RS KILL 0 CALL {name} {channel}\nexpect DEFINE FILE\ntype RS {file}\nexpect {name} READY\n";

    /// <summary>What a symbiont has typed after its name, with single blanks.</summary>
    public static List<string> SaidBy(this BenchRun run, string name) =>
        [
            .. run
                .Messages.Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
                .Where(words => words.Length > 2 && words[1] == name && words[0].All(char.IsDigit))
                .Select(words => string.Join(' ', words[2..])),
        ];
}
