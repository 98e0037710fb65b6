namespace BossActors.Tests;

/// <summary>Every <c>--set</c> and <c>--vary</c> takes effect, or the user is told that it does not.</summary>
public sealed class OverrideTests : IDisposable
{
    private const string Job = """
        vars { time = 1s, idle = 1, copy = ${vars.idle}, copies = 2, seed = 7 }
        seed = ${vars.seed}
        reader { deck = old.txt, repeat = ${vars.copies} }
        tapes { 2 = old.txt, 03 = old.txt }
        reels { hours = [old.txt, old.txt] }
        operator = "wait ${vars.time}\nmount 4 reel HOURS-01"
        """;

    private readonly Scratch scratch = new();

    public OverrideTests()
    {
        scratch.Write("old.txt", "OLD");
        scratch.Write("new.txt", "NEW");
        scratch.Write("s.conf", Job);
    }

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("tapes.02=@", 2), InlineData("tapes.3=@", 3), InlineData("tapes.\"2\"=@", 2)]
    [InlineData("\"tapes\".003.file=@", 3), InlineData("tapes={ 002 = \"@\" }", 2)]
    public void A_unit_gets_its_reel_however_its_number_is_spelled(string set, int unit)
    {
        var scenario = Read(set);

        Assert.Equal(Read("tapes.9=@").Tapes[9].Content.ToArray(), scenario.Tapes[unit].Content.ToArray());
        Assert.NotEqual(Read().Tapes[unit].Content.ToArray(), scenario.Tapes[unit].Content.ToArray());
        Assert.Empty(scenario.Warnings);
    }

    [Theory]
    [InlineData("reels.HOURS=@"), InlineData("reels.Hours=@"), InlineData("reels.hours=@")]
    public void An_alias_gets_all_its_reels_anew_in_any_case(string set)
    {
        var reel = Assert.Single(Read(set).Reels);

        Assert.Equal("HOURS-01", reel.Key);
        Assert.Equal(Read("tapes.9=@").Tapes[9].Content.ToArray(), reel.Value.Content.ToArray());
    }

    [Fact]
    public void A_flag_can_add_to_a_list_name_a_variable_and_take_a_key_away()
    {
        var scenario = Read("reader.deck+=@", "limit=${vars.long}", "vars.long=3m", "tapes.2=null");

        Assert.Equal(4, scenario.Deck.Length / Card.Bytes);
        Assert.Equal(3 * Duration.Minute, scenario.Limit);
        Assert.Equal(0, scenario.Tapes[2].Content.Length);
        Assert.Empty(scenario.Warnings);
    }

    [Theory]
    [InlineData("vars.time=2s"), InlineData("vars.copies=3"), InlineData("reader.deck=[]")]
    [InlineData("seed=2 seed=2")]
    [InlineData("vars.time=${vars.other} vars.other=2s"), InlineData("reader.deck=@ reader.deck+=@")]
    public void A_flag_that_is_used_gets_no_warning(string sets) => Assert.Empty(Read(sets.Split(' ')).Warnings);

    [Theory]
    [InlineData("vars.Time=2s", "--set vars.Time has no effect, because nothing uses it; did you mean 'vars.time'?")]
    [InlineData("vars.idle=2", "--set vars.idle has no effect, because nothing uses it")]
    [InlineData("vars={time=2s,unheard=1}", "--set vars.unheard has no effect")]
    [InlineData("vars.copies=3 reader.repeat=1", "--set vars.copies has no effect")]
    [InlineData("reels.HOUR=@", "nothing uses it: no program has that alias; did you mean 'HOURS'?")]
    [InlineData("tapes.2=@ tapes.02=blank", "--set tapes.2 has no effect, because a later --set tapes.2 replaces it")]
    [InlineData("tapes={}", "to empty a key, set it to null")]
    [InlineData("attendant.enabled=off attendant.handling-time=1s", "attendant.enabled is off")]
    [InlineData("dispatch.assembly=own.dll", "dispatch.policy does not name a class of it")]
    public void A_flag_that_changes_nothing_gets_a_warning(string sets, string warning) =>
        Assert.Contains(warning, Assert.Single(Read(sets.Split(' ')).Warnings));

    [Theory]
    [InlineData("programs.0=a.utm", "one item of a list cannot be set")]
    [InlineData("faults.1.nth=2", "give the whole list with faults=")]
    [InlineData("Seed=2", "did you mean 'seed'?")]
    [InlineData("\"reader.repeat\"=2", "leave the quotes out")]
    [InlineData("placement.tape03=far", "did you mean")]
    [InlineData("vars..a=1", "must have the form KEY=VALUE")]
    [InlineData("reader.repeat=1,000", "a number has no comma")]
    public void A_flag_that_cannot_be_followed_is_refused(string set, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(set)).Message);

    [Fact]
    public void A_sweep_follows_a_variable_into_the_seed()
    {
        var sweep = Sweep([], null, "vars.seed=3,4");

        Assert.Equal(["3", "4"], sweep.Rows.Select(row => row[^1]));
        Assert.Empty(sweep.Warnings);
    }

    [Fact]
    public void A_sweep_says_which_of_its_flags_change_nothing()
    {
        Assert.Contains("--vary vars.tme has no effect", Assert.Single(Sweep([], null, "vars.tme=1s,2s").Warnings));
        Assert.Equal(["--set seed has no effect, because --seeds replaces it"], Sweep(["seed=5"], 2).Warnings);
        Assert.Equal(
            ["--set limit has no effect, because --vary replaces it"],
            Sweep(["limit=5s"], null, "limit=6s,7s").Warnings
        );
        Assert.Empty(Sweep(["seed=5", "vars.time=3s"], null, "operator=wait 1s,wait ${vars.time}").Warnings);
    }

    [Fact]
    public void Two_spellings_of_a_key_cannot_both_be_varied() =>
        Assert.Contains(
            "tapes.2 is varied twice",
            Assert.Throws<InputException>(() => Sweep([], null, "tapes.2=blank", "tapes.02=blank")).Message
        );

    [Theory]
    [InlineData("job/."), InlineData("job/./scenario.conf"), InlineData("job/inner/..")]
    public async Task A_run_is_named_after_its_folder_however_the_path_leads_there(string path)
    {
        scratch.Write("job/scenario.conf", "operator = \"wait 1s\"");
        Directory.CreateDirectory(scratch["job/inner"]);

        await scratch.Run(scratch[path], "--store", scratch["runs.db"]).Succeed();
        await Scratch
            .Boss("rerun", "last", "--from", "start", "--store", scratch["runs.db"], "--out", scratch["again"])
            .Succeed();

        Assert.Equal("job", scratch.Summary().Scenario);
        Assert.Equal("job", scratch.Summary("again").Scenario);
    }

    /// <param name="sets">With @ for the path of the new file.</param>
    private Scenario Read(params string[] sets) =>
        Scenario.Read(
            ScenarioSource.FromDisk(scratch["s.conf"], sets.Select(set => set.Replace("@", scratch["new.txt"])))
        );

    private Sweep Sweep(string[] sets, int? seeds, params string[] variations) =>
        new(ScenarioSource.FromDisk(scratch["s.conf"], sets), [.. variations.Select(Variation.Parse)], seeds);
}
