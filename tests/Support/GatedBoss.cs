namespace BossActors.Tests;

/// <summary>
/// The <c>boss</c> command for a process that must not get ahead of its test. When it has printed the words of a gate,
/// it stands still until a line comes on its standard input. It is the test assembly's own entry point.
/// </summary>
internal static class GatedBoss
{
    private const string EndOfGates = "--";

    /// <summary>The command line that stands for <c>boss</c>.</summary>
    public static string[] Command(TestClock clock, params string[] gates) =>
        ["dotnet", typeof(GatedBoss).Assembly.Location, $"{clock.Races}", .. gates, EndOfGates];

    public static Task<int> Main(string[] words)
    {
        var end = Array.IndexOf(words, EndOfGates);
        Queue<Cue> gates = new(words[1..end].Select(gate => new Cue(gate, () => Console.ReadLine())));
        var terminal = new Terminal(new CuedWriter(Console.Out, gates), new CuedWriter(Console.Error, gates), false)
        {
            Clock = new TestClock(races: bool.Parse(words[0])),
        };
        return Cli.Run(words[(end + 1)..], terminal, CancellationToken.None);
    }
}
