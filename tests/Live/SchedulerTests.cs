namespace BossActors.Tests;

/// <summary>Hold and deliver, on the lesson in which TELLER adds 100 to 1,000 and BONUS adds 5.</summary>
public sealed class SchedulerTests : IDisposable
{
    private const string Lesson = "lessons/lost-update",
        Right = "BALANCE   001105",
        Lost = "BALANCE   001100",
        Held = "an interrupt of printer is being held",
        CallBoth = $"{Seat.Boot}rs kill 0 call teller 2\nexpect in use\nrs kill 0 call bonus 7\n",
        StopAtStore = $"hold printer\n{CallBoth}break teller:store\ncontinue\n",
        Finish = "delete all\nexpect balance\n";

    private readonly Seat seat = new();

    private Scratch Scratch => seat.Scratch;

    public void Dispose() => seat.Dispose();

    [Theory]
    [InlineData("step back 2\n", Right)]
    [InlineData("step back\n", Lost)]
    [InlineData("", Lost)]
    [InlineData("step\n", Right)]
    public async Task An_update_is_lost_exactly_when_the_interrupt_is_delivered_between_the_load_and_the_store(
        string move,
        string balance
    )
    {
        var summary = await Sit($"{StopAtStore}{move}deliver printer\n{Finish}");

        Assert.Contains(seat.Said, said =>
            said.StartsWith("Breakpoint 1 at", StringComparison.Ordinal) && said.Contains(Held)
        );
        Assert.Contains("The interrupt of printer is let in, before the next instruction.", seat.Said);
        Assert.Contains(balance, seat.Said);
        await seat.AssertRepeats(summary, Lesson);
    }

    [Fact]
    public async Task Going_back_over_a_delivery_plays_it_again_and_leaves_the_digest_as_it_was()
    {
        const string Delivered = $"{StopAtStore}deliver printer\ncontinue\n";
        var straight = await Sit(Delivered + Finish);

        var wandering = await Sit($"{Delivered}step back 20\nexamine tab2+9 1\ncontinue\nexamine tab2+9 1\n{Finish}");

        // In excess-three and in octal, 1,000 is 14641463.
        var balances = seat.Said.Where(said => said.Contains("the balance at the start")).ToList();
        Assert.Collection(
            balances,
            said => Assert.Contains("14641463", said),
            said => Assert.Contains("14641470", said)
        );
        Assert.Equal(straight.Digest, wandering.Digest);
    }

    [Fact]
    public async Task A_hold_just_after_a_delivery_is_for_the_next_interrupt()
    {
        var summary = await Sit($"{StopAtStore}deliver printer\nhold printer\n{Finish}");

        Assert.Contains(Lost, seat.Said);
        await seat.AssertRepeats(summary, Lesson);
    }

    [Fact]
    public async Task The_console_says_when_there_is_nothing_to_deliver()
    {
        await Sit("deliver 2\nhold 2\nhold tape2\ndeliver 2\ndeliver 2\nhold kettle");

        Assert.Equal(
            [
                "error: no interrupt of tape2 is being held; hold tape2 keeps the next one back",
                "The next interrupt of tape2 will be held.",
                "error: tape2 is held already; deliver tape2 ends that",
                "No interrupt of tape2 has come yet. The next one will come in its own time.",
                "error: no interrupt of tape2 is being held; hold tape2 keeps the next one back",
                "error: 'hold' takes reader, punch, printer or the number of a tape unit",
            ],
            seat.Said
        );
    }

    [Fact]
    public async Task The_console_says_when_an_interrupt_is_held_and_when_the_machine_waits_for_it_in_vain()
    {
        var summary = await Sit($"hold 0\n{Seat.Boot}");

        Assert.Contains(seat.Said, said =>
            said.StartsWith("By ", StringComparison.Ordinal) && said.Contains("tape0 is being held")
        );
        Assert.Matches("the machine came to rest .*tape0 is being held until 'deliver tape0'", seat.Said[^1]);
        await seat.AssertRepeats(summary, Lesson);
    }

    [Fact]
    public async Task A_script_that_never_delivers_fails_and_names_the_interrupt()
    {
        var script = Scratch.Write("held.txt", $"hold printer\n{Seat.Boot}{Seat.CallHello}expect EOJ within 1m");

        await RunHello(script).Fail(1, Held);
    }

    [Theory]
    [InlineData("wait 30s\ndeliver printer\nhold printer")]
    [InlineData("at 30000001us deliver printer\nat 30000001us hold printer")]
    public async Task A_script_delivers_the_one_interrupt_that_it_held_and_replays(string delivery)
    {
        var script = Scratch.Write("held.txt", $"hold printer\n{Seat.Boot}{Seat.CallHello}{delivery}\nwait 40s");

        await RunHello(script).Succeed();

        Assert.Equal(1, Scratch.Summary("out").Devices["printer"].Count);
        Assert.Contains("match.", (await seat.Boss("replay", "last", "--out", Scratch["replayed"])).Out);
    }

    [Fact]
    public void In_a_terminal_the_lines_of_the_lesson_lose_the_update()
    {
        var lines = new DocPage($"examples/{Lesson}/README.md").Blocks.Single(block => block.Language == "console");

        var printed = seat.Pipe(lines.Text, "lost-update", "--script", "--at", "1s", "--speed", "max");

        Assert.Matches($"(?s)Breakpoint 1 at .*Breakpoint 1 at .*AR8 [^\n]*001100.*{Lost}", printed);
    }

    [Theory]
    [InlineData("lost-update/mended.conf", "teller:store", Right)]
    [InlineData("bare-handler/mended.conf", "bare:leave", "BOTH DONE")]
    [InlineData("bare-handler/scenario.conf", "bare:leave", "the time ran out")]
    public async Task A_delivery_waits_while_interrupts_are_prevented(string scenario, string place, string outcome)
    {
        var source = ScenarioSource.FromDisk(Path.Combine(Repository.Root, "examples", "lessons", scenario), []);

        await seat.Sit($"hold printer\nbreak {place}\ncontinue\ndeliver printer\ndelete all\nwait 5s", factory =>
            factory.Start(source, followScript: true)
        );

        Assert.Contains(
            "The interrupt of printer is let in, and will be taken once interrupts are allowed.",
            seat.Said
        );
        Assert.Contains(outcome, string.Join('\n', seat.Said));
    }

    [Fact]
    public async Task In_a_browser_a_delivery_at_a_stop_goes_ahead_of_an_expect_that_is_waiting()
    {
        await using var served = await Served.Start("lost-update", "--script", "--at", "1s", "--speed", "max");
        foreach (var line in new[] { "hold printer", "break teller:store", "expect balance" })
            Assert.Null(await served.Send(line));
        await served.UntilShown("notices", "Breakpoint 1 at");

        foreach (var line in new[] { "deliver printer", "delete all", "continue" })
            Assert.Null(await served.Send(line));

        await served.UntilShown("typed", Lost);
    }

    private Task<CommandResult> RunHello(string script) =>
        Scratch.Boss(
            "run",
            Repository.Example("hello"),
            "--set",
            $"operator.file={script}",
            "--store",
            seat.Store,
            "--out",
            Scratch["out"]
        );

    private Task<Summary> Sit(string lines) =>
        seat.Sit(lines, factory => factory.Start(Examples.Source(Lesson), followScript: false));
}
