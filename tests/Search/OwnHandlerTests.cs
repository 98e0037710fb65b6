namespace BossActors.Tests;

/// <summary>Races between a program and an interrupt handler of its own, with no help from BOSS.</summary>
public sealed class OwnHandlerTests
{
    private const string Adds = " LA 8,COUNT\n DA 8,(:1)\n SA 8,COUNT\n";
    private const string AddsAndRestores = $" SA 8,KEPT\n{Adds} LA 8,KEPT\n";

    /// <summary>The program's own part is lines 10 to 12, and the handler's starts at line 27.</summary>
    [Theory]
    [InlineData(Adds, AddsAndRestores, "stored COUNT (:30) between BARE's load (:10) and its store (:12)")]
    [InlineData(Adds, " LA 8,(:7)\n", "left AR8 changed (:27) between BARE's setting it (:10) and using it (:11)")]
    [InlineData(
        " C 8,HOOK\n JE WAIT\n SA 8,COUNT\n",
        " C 8,(0)\n",
        "left the comparison changed (:27) between BARE's setting it (:10) and using it (:11)"
    )]
    [InlineData(
        " LX 5,(0)\n LA 8,*(COUNT,5)\n SA 8,COUNT\n",
        " LX 5,(2)\n",
        "left index register 5 changed (:27) between BARE's setting it (:10) and using it (:11)"
    )]
    public async Task A_race_is_explained_with_the_handler_as_a_party(string program, string handler, string deed)
    {
        var search = await Search(program, handler);

        var sentence = Assert.Single(search.Races).Interleavings[0].Sentence;
        Assert.Equal($"BARE's handler {deed}", sentence.Replace("bare.utm", "", StringComparison.OrdinalIgnoreCase));
    }

    [Fact]
    public async Task A_handler_that_restores_the_registers_is_not_tried_at_every_turn_of_a_counting_loop()
    {
        var search = await Search($" PI\n{Adds} AI\n", AddsAndRestores);

        Assert.Empty(search.Races);
        Assert.Equal(1, search.Search.CompleteDepth);
    }

    /// <summary>The card takes 200 ms, and may take 50 more. The counting loop is 500 turns longer than the card.</summary>
    private static async Task<Exploration> Search(string program, string handler)
    {
        var source = $"""
            DUMP   01 DUMP
             USE 3
            START J $
             LA 8,HOOK
             SA 8,025
             LC 6,(0700000+CARD)
             LX 4,(0)
            WORK IXC 4,STEPS
             JL WORK
            {program}WAIT JS 1,DONE
             J WAIT
            DONE LA 8,COUNT
             SAA 8,TEXT+3
             LA 1,(TEXT,1)
             LA 2,(077777777)
             BA 2,(077777777)
             + 037777
             J $-4
             J $
            HOOK J HANDLE
            HANDLE PI
             RIO 6,(2)
             SS 1
            {handler} AI
             J *024
            STEPS ICW 10500,1
            COUNT + :0
            KEPT + 0
             + :9
            TEXT + 'COUNT IS'
             RES 2
             + '~'
             ALIGN 0100
            CARD RES 20
             END START
            """;
        var scenario = new Bench()
            .Program("BARE", source)
            .Set("typewriter.characters-per-second = 500")
            .Build($"{Bench.Call("BARE")}expect IN USE\ntype GO\nexpect COUNT IS within 2s\nwait 100ms");
        var options = new ExploreOptions(Jitter: 0.25, Depth: 1, Tries: 1000, Seeds: 1, FindsAll: false, Jobs: 2);
        var search = new Exploration(scenario, options, () => { }, default);
        await using var pool = new LocalPool(1);
        await search.Run(pool);
        return search;
    }
}
