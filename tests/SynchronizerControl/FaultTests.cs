namespace BossActors.Tests;

/// <summary>Faults on demand, and how the standard symbionts get over them.</summary>
public sealed class FaultTests
{
    private static readonly string[] Cards = Decks.Numbered(43);

    private static readonly (string Kind, string Message)[] Kinds =
    [
        ("reader-error", "05 CARDTAPE CHECK READER"),
        ("reader-jam", "05 CARDTAPE CHECK READER"),
        ("reader-overrun", "05 CARDTAPE CHECK READER"),
        ("punch-error", "06 TAPEPNCH CHECK PUNCH"),
        ("punch-jam", "06 TAPEPNCH CHECK PUNCH"),
        ("printer-error", "07 TAPEPRNT CHECK PRINTER"),
        ("printer-fault", "07 TAPEPRNT CHECK PRINTER"),
        ("tape-read-error, unit = 2", null),
        ("tape-write-error, unit = 2", null),
        ("tape-fault, unit = 2", "02 FAULT"),
        ("tape-not-ready, unit = 2", "02 NOT READY"),
        ("tape-no-ring, unit = 2", "02 NO RING"),
    ];

    public static TheoryData<string, string> EveryFault()
    {
        var data = new TheoryData<string, string>();
        foreach (var (kind, message) in Kinds)
        {
            string[] triggers = kind.StartsWith("tape", StringComparison.Ordinal)
                ? ["nth = 3", "rate = 0.4"]
                : ["nth = 43", "rate = 0.15"];
            foreach (var trigger in triggers.Append("at = 1s, times = 2"))
                data.Add($"{{ kind = {kind}, {trigger} }}", message);
        }

        return data;
    }

    [Theory, MemberData(nameof(EveryFault))]
    public async Task The_standard_symbionts_lose_and_double_nothing(string fault, string message)
    {
        var run = await Trip(fault);

        Assert.Equal(Cards, run.Printed);
        Assert.Equal(Cards, run.Punched);
        Assert.Equal(3, run.Messages.Count(line => line.Split(' ') is [_, _, "DONE", .., "0043"]));
        Assert.Contains(run.Functions, done =>
            done.Interrupt.Ticket.Device.Number > 1 && (done.Interrupt.Indicators & Indicators.Errors) != 0
        );
        if (message is not null)
            Assert.Contains(message, run.Messages);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public async Task A_night_with_every_fault_at_once_sorts_the_same_deck(int seed)
    {
        using var scratch = new Scratch();
        var cards = Decks.Random(120, seed);
        var faults = string.Join(", ", Kinds.Select(fault => $"{{ kind = {fault.Kind.Split(',')[0]}, rate = 0.02 }}"));

        var run = await Bench.Example(
            "bad-night",
            $"reader.deck={scratch.Write("deck.txt", string.Concat(cards.Select(card => card + "\n")))}",
            $"faults=[{faults}]",
            $"seed={seed}",
            "jitter=0.05",
            "attendant.handling-time=1s"
        );

        Assert.True(run.Simulation.Operator.Outcome == Outcome.Done, run.Simulation.Operator.Failure);
        Assert.Equal(Decks.Sorted(cards), run.Printed);
        Assert.Equal(Decks.Sorted(cards), run.Punched);
    }

    [Fact]
    public async Task At_the_end_of_a_reel_the_card_symbiont_closes_it_and_goes_on_with_the_next()
    {
        var run = await Installation("{ kind = tape-end, unit = 2, nth = 1 }")
            .Run(
                $"{Start("CARDTAPE", 5, first: true)}expect CARDTAPE END OF REEL\nmount 2 blank\nwait 5s\ntype S5 GO\nexpect CARDTAPE DONE"
            );

        var reels = run
            .Reels.Values.Where(reel =>
                !reel.SequenceEqual(TapeDrive.ReelOf(run.End.Device(new(1)), run.End.Chunks).Content.ToArray())
            )
            .Select(reel => DataTape.Lines("", reel).ToList())
            .OrderBy(lines => lines[0], StringComparer.Ordinal)
            .ToList();
        Assert.Equal(2, reels.Count);
        Assert.Equal(Cards, reels.SelectMany(lines => lines));
    }

    [Fact]
    public async Task A_read_beyond_the_last_block_tells_the_operator_once()
    {
        var run = await Installation("").Run($"{Start("TAPEPRNT", 7, first: true)}wait 20s");

        Assert.Single(run.Messages, "02 NO MORE TAPE");
        Assert.Empty(run.Printed);
    }

    [Fact]
    public async Task A_fault_strikes_the_nth_operation_or_the_first_after_its_time()
    {
        var byNumber = Printing(await Trip("{ kind = printer-error, nth = 7 }"));
        var byTime = Printing(await Trip($"{{ kind = printer-error, at = {byNumber[3].Ticket.Time + 1}us }}"));

        Assert.Equal([6], Failures(byNumber));
        Assert.Equal([4], Failures(byTime));
    }

    [Fact]
    public async Task A_rate_strikes_about_that_share_of_operations_as_the_seed_decides()
    {
        var program = new Caller()
            .Do($"LX 5,(0) | @LINE LA 8,{Caller.Item("PR", 1)} | SLJ PRRQ | NOP")
            .Delay(2)
            .Do($"LA 8,{Caller.Item("PR", 1)} | SLJ PRVF | NOP | NOP | IXC 5,(1000*01000+1) | JL LINE")
            .On()
            .Set("printer.lines-per-minute = 60000");
        async Task<int[]> With(int seed) =>
            Failures(
                Printing(
                    await program
                        .Set($"seed = {seed}\nfaults = [{{ kind = printer-error, rate = 0.2 }}]")
                        .Run(new Caller().Script)
                )
            );

        var first = await With(1);

        // Four standard deviations either side of 200.
        Assert.InRange(first.Length, 150, 250);
        Assert.Equal(first, await With(1));
        Assert.NotEqual(first, await With(2));
    }

    [Theory]
    [InlineData("kind = reader-jem, nth = 1", "reader-jam")]
    [InlineData("kind = reader-jam", "exactly one of at, nth and rate")]
    [InlineData("kind = reader-jam, nth = 1, unit = 2", "has no unit")]
    [InlineData("kind = processor-error, nth = 1, code = 21", "an indicator of manual VI.B")]
    public void A_fault_that_makes_no_sense_is_refused(string fault, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<InputException>(() => new Bench().Set($"faults = [{{ {fault} }}]").Build("")).Message
        );

    private static List<Interrupt> Printing(BenchRun run) =>
        [.. run.OnUnit(DeviceId.Printer.Number).Select(done => done.Interrupt)];

    private static int[] Failures(List<Interrupt> functions) =>
        [.. functions.Index().Where(done => done.Item.Indicators != 0).Select(done => done.Index)];

    private static Bench Installation(string fault) =>
        new Caller().On().Deck(Cards).Set($"faults = [{fault}]\nattendant.handling-time = 1s");

    private static string Start(string symbiont, int channel, bool first = false) =>
        $"{(first ? new Caller().Script : "")}type RS KILL 0 CALL {symbiont} {channel}\nexpect DEFINE FILE\ntype RS 2\nexpect {symbiont} READY\ntype S{channel} GO\n";

    private static Task<BenchRun> Trip(string fault) =>
        Installation(fault)
            .Run(
                $"{Start("CARDTAPE", 5, first: true)}expect CARDTAPE DONE\n{Start("TAPEPRNT", 7)}expect TAPEPRNT DONE\n{Start("TAPEPNCH", 6)}expect TAPEPNCH DONE"
            );
}
