namespace BossActors.Tests;

/// <summary>
/// A principal program and a symbiont that do random things to two shared words, within a few milliseconds. The
/// principal program then types both words, and what it last held itself.
/// </summary>
internal sealed class RandomPair(int seed)
{
    private const string Shared = "BEGUN EQU TAB2+8\nENDED EQU TAB2+9\nX EQU TAB2+10\nY EQU TAB2+11\n USE 3\n";

    private readonly Random random = new(seed);

    public Scenario Build() =>
        new Bench()
            .Program("MAIN", Main())
            .Program("SIDE", Side())
            .Set("printer.lines-per-minute = 60000\npunch.cards-per-minute = 60000\ndispatch.overheads = off")
            .Build($"{Bench.Call("MAIN")}expect IN USE\ntype RS KILL 0 CALL SIDE 7\nexpect SIDE 7\nwait 2s");

    private string Main()
    {
        // The symbiont's lines end about 1 ms and 2 ms after it begins, so the shared words are used around then.
        var punch = " LA 8,(0700000+CARD)\n SLJ PCRQ\n NOP\n";
        var awaitCard = " SLJ PCVF\n NOP\n J $-2\n";
        var first = random.Next(3) == 0 ? awaitCard : Pause(random.Next(44, 50));
        return $"""
            DUMP   01 DUMP
            {Shared}START LA 8,BEGUN
             C 8,(0)
             JE START
            {punch}{first} LA 8,(1)
            {Steps(random.Next(4, 12))}{Pause(random.Next(40, 50))}{Steps(random.Next(4, 12))} SA 8,KEPT
            AWAIT LA 8,ENDED
             C 8,(0)
             JE AWAIT
             LA 8,KEPT
             LA 4,X
             LA 2,Y
             AND 14,MASKS+2
             SA 14,TEXT+2
             LA 1,(TEXT,1)
             LA 2,(077777777)
             BA 2,(077777777)
             + 037777
             J $-4
             J $
            MASKS + 037373737
             + 037373737
             + 037373737
            KEPT + 0
            TEXT RES 3
             + '~'
             ALIGN 0100
            CARD RES 20
             END START
            """;
    }

    private string Side() =>
        $"""
            $ SYM R
            {Shared}BASE RES 32
            FIRST LA 8,(1)
             SA 8,BEGUN
             SLJ TICK
            {Steps(random.Next(2, 6))} SLJ TICK
            {Steps(random.Next(2, 6))} LA 8,(1)
             SA 8,ENDED
            REST SLJ WAIT
             J REST
            TICK + $
             LA 8,(01300000+BASE)
             SLJ PRRQ
             NOP
             SLJ WAIT
             LA 8,(7)
             J *TICK
            WAIT + FIRST
             SLJ *$+1
             + PRRL
             + SAVE
             + BASE
            ENTRY J *WAIT
            SAVE RES 9
             END ENTRY
            """;

    /// <summary>Each turn takes 20 microseconds.</summary>
    private static string Pause(int turns) => $" LX 4,(0)\n IXC 4,({(turns << 9) + 1})\n JL $-1\n";

    private string Steps(int count) =>
        string.Concat(Enumerable.Range(0, count).Select(_ => Step(random.Next(2) == 0 ? "X" : "Y")));

    private string Step(string word) =>
        random.Next(7) switch
        {
            0 => $" LA 8,{word}\n",
            1 or 2 => $" SA 8,{word}\n",
            3 => $" BA 8,{word}\n",
            4 => $" BA 8,({random.Next(1, 9)})\n",
            5 => $" C 8,{word}\n JG $+2\n SA 8,{word}\n",
            _ => $" LA 8,{word}\n BA 8,(3)\n SA 8,{word}\n",
        };
}
