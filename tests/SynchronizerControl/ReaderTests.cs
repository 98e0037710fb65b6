namespace BossActors.Tests;

public sealed class ReaderTests
{
    private const int DataError = 4,
        Fault = 8,
        EmptyHopper = 32,
        Overrun = 128;

    [Fact, Manual("IV.A.1.a", "IV.E")]
    public async Task A_request_is_not_ready_until_its_card_comes_and_five_buffers_take_turns()
    {
        var (run, trail) = await new Caller().Call("CDRQ").Await("CDRQ", times: 7).Run(Deck(20));

        Assert.Equal("notready", trail[0].Line);
        Assert.Equal(Numbers(1, 7), Cards(trail));
        var buffers = trail[1..].Select(card => card.Index1).ToList();
        Assert.Equal(5, buffers.Distinct().Count());
        Assert.Equal(buffers[..2], buffers[5..]);
        var readIn = run.OnUnit(DeviceId.Reader.Number).Select(done => done.Function.Address).Distinct().Single();
        Assert.Equal(0, readIn % 64);
        Assert.DoesNotContain(readIn, buffers);
    }

    [Fact, Manual("IV.A.1.a", "IV.E")]
    public async Task A_request_commits_four_more_cards_which_leave_the_one_in_hand_alone()
    {
        var (run, trail) = await new Caller().Await("CDRQ").Delay(3000).Run(Deck(20));

        Assert.Equal(5, run.Summary.Devices["reader"].Count);
        Assert.Equal("0001", CharacterSet.Decode(run.Core[trail[0].Index1]));
    }

    [Fact, Manual("IV.A.1.b")]
    public async Task Stackers_1_and_2_alternate_every_500_cards()
    {
        var (run, _) = await new Caller()
            .Do("SLJ CDRQ | + 0 | J $+3 | J $-3 | J $-4")
            .Run(Deck(1003).Set("reader.cards-per-minute = 10000"));

        int[] expected = [.. Enumerable.Repeat(1, 500), .. Enumerable.Repeat(2, 500), 1, 1, 1];
        Assert.Equal(
            expected,
            run.OnUnit(DeviceId.Reader.Number)
                .Where(done => done.Interrupt.Moved)
                .Select(done => done.Function.ReaderStacker)
        );
        Assert.Equal([0, 503, 500, 0], run.End.Device(DeviceId.Reader).Reader.Stacked);
    }

    [Theory, Manual("IV.A.1.b", "IV.D.3")]
    [InlineData("reader-error", DataError)]
    [InlineData("reader-jam", Fault)]
    [InlineData("reader-overrun", Overrun)]
    public async Task The_error_return_comes_in_the_failed_cards_turn_and_the_cards_in_the_reader_go_to_stacker_0(
        string kind,
        int indicator
    )
    {
        var (run, trail) = await new Caller()
            .Await("CDRQ")
            .Delay(2000)
            .Await("CDRQ", times: 2)
            .Run(Deck(20).Set($"faults = [{{ kind = {kind}, nth = 3 }}]"));

        Assert.Equal(("ready ready error", indicator), (trail.Lines(), trail[2].Ar4.Bits));
        Assert.Equal(
            Numbers(3, 2),
            run.End.Device(DeviceId.Reader).Reader.Rejected.Select(card => Card.ToText(card.Span).Trim())
        );
    }

    [Fact, Manual("IV.A.1.b")]
    public async Task An_empty_hopper_is_reported_after_the_last_card()
    {
        var (_, trail) = await new Caller().Await("CDRQ", times: 3).Run(Deck(2));

        Assert.Equal(("ready ready error", EmptyHopper), (trail.Lines(), trail[2].Ar4.Bits));
    }

    [Fact, Manual("IV.A.1.c", "IV.E")]
    public async Task After_a_change_of_mode_four_more_images_come_in_the_old_one()
    {
        var program = new Caller()
            .Await("CDRQ")
            .Do("SZ CDQF")
            .Await("CDRQ", times: 6)
            .Do("LA 8,(0400000) | SA 8,CDQF")
            .Await("CDRQ", times: 5);

        var (_, trail) = await program.Run(new Bench().Deck(Enumerable.Repeat("A9", 20)));

        // Untranslated, A is rows 12 and 1, and 9 is the bottom row.
        var (text, holes) = (CharacterSet.Encode("A9")[0].Bits, 0b1001_0000_0000_0000_0000_0001);
        Assert.Equal(
            [.. Enumerable.Repeat(text, 5), .. Enumerable.Repeat(holes, 6), text],
            trail.Select(card => card.Ar4.Bits)
        );
    }

    [Theory, Manual("IV.A.1.c")]
    [InlineData("NOP", "error", DataError)]
    [InlineData("SZ CDQF", "ready", 0xFFF000)]
    public async Task A_column_that_is_no_character_can_only_be_read_untranslated(string mode, string line, int ar4)
    {
        var laced = new Bench().File("deck.cbn", [0xF0, 0xFF, .. new byte[158]]).Set("reader.deck = deck.cbn");

        var (_, trail) = await new Caller().Do(mode).Await("CDRQ").Run(laced);

        Assert.Equal((line, ar4), (trail[0].Line, trail[0].Ar4.Bits));
    }

    [Theory, Manual("IV.E", "V.B.2")]
    [InlineData(20, "ready ready ready ready")]
    [InlineData(300, "ready ready error ready")]
    public async Task Cards_are_lost_if_interrupts_stay_prevented_too_long(int milliseconds, string lines)
    {
        var (_, trail) = await new Caller()
            .Await("CDRQ")
            .Delay(75)
            .Do("PI")
            .Delay(milliseconds)
            .Do("AI")
            .Await("CDRQ", times: 3)
            .Run(Deck(20));

        Assert.Equal(lines, trail.Lines());
        Assert.Equal(milliseconds == 20 ? Numbers(1, 4) : ["0001", "0002", "0005"], Cards(trail));
        Assert.All(trail.Where(step => step.Line == "error"), step => Assert.Equal(Overrun, step.Ar4.Bits));
    }

    private static string[] Numbers(int first, int count) =>
        [.. Enumerable.Range(first, count).Select(number => $"{number:0000}")];

    private static Bench Deck(int cards) => new Bench().Deck(Numbers(1, cards));

    private static IEnumerable<string> Cards(Return[] trail) =>
        trail.Where(step => step.Line == "ready").Select(step => CharacterSet.Decode(step.Ar4));
}
