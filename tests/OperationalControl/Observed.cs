using System.Text.RegularExpressions;

namespace BossActors.Tests;

/// <summary>A word of the tape assignment table, read by the bit numbers in the description of the machine.</summary>
internal sealed record TableWord(int Unit, int Channel, string Bits = "", int M = 0);

/// <summary>What the tests of operational control look at in a run.</summary>
internal static partial class Observed
{
    /// <summary>The first word above a whole executive: 02000, and the five dispatchers of manual IV.F.</summary>
    public const int Floor = 1024 + 516 + 164 + 146 + 230 + 325;

    /// <summary>
    /// The messages after the first WHATS NEXT, but for those that give a program's place, the summary, or a unit not
    /// ready.
    /// </summary>
    public static List<string> Said(this BenchRun run) =>
        [.. run.Messages.SkipWhile(line => line != "WHATS NEXT").Skip(1).Where(line => !Routine().IsMatch(line))];

    /// <summary>Whether the machine typed nothing more after a message until the operator had answered.</summary>
    public static bool WaitedAfter(this BenchRun run, string message) =>
        run.Log.SkipWhile(line => line.Text != message).Skip(1).First(line => line.Text.Length > 0).ByOperator;

    public static TableWord Entry(this BenchRun run, int file)
    {
        var word = run.Core[128 + file];
        (int Bit, string Name)[] flags =
        [
            (16, "protected"),
            (15, "dismounted"),
            (14, "input"),
            (13, "alternate"),
            (12, "saved"),
        ];
        return new(
            word.Field(24, 21),
            word.Field(10, 7),
            string.Join(' ', flags.Where(flag => word.Bit(flag.Bit)).Select(flag => flag.Name)),
            word.Field(6, 1)
        );
    }

    public static int Count(this BenchRun run, int unit, TapeFunction function) =>
        run.On(unit).Count(done => done == function);

    /// <summary>The functions that a unit carried out without error.</summary>
    public static IEnumerable<TapeFunction> On(this BenchRun run, int unit) =>
        run
            .Functions.Where(done =>
                done.Interrupt.Ticket.Device == new DeviceId(unit)
                && (done.Interrupt.Indicators & Indicators.Errors) == 0
            )
            .Select(done => done.Function.Tape);

    public static string[] Items(this BenchRun run, string reel) =>
        [.. DataTape.Lines(reel, run.Reels[$"tapes/{reel}.tap"])];

    /// <summary>The number of cells that a program needs.</summary>
    public static int Size(this BenchRun run, string program) =>
        run.Simulation.Scenario.Programs.Single(file => file.Name == program).Code.Size;

    public static string Octal5(int address) => Convert.ToString(address, 8).PadLeft(5, '0');

    [GeneratedRegex(@"^(\S+ [0-7]{5}-[0-7]{5}|IN USE .*|\d\d NOT READY)$")]
    private static partial Regex Routine();
}
