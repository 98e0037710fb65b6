namespace BossActors.Tests;

/// <summary>
/// A small contest for the read synchronizer, to be worked by hand. Every block takes 1 s. FILLER, in class 4, takes
/// the active and standby places with unit 9, and reserves for unit 5. Then come PRINTER in class 2 for unit 7, the
/// principal program in class 3 for unit 2, and PUNCH in class 1 for unit 6, which asks again as soon as its first
/// request has left the reservation word.
/// </summary>
internal static class Contest
{
    private const string Script = """
        press CLEAR REWIND LOAD RUN
        expect WHATS NEXT
        type RS KILL 0 CALL MAIN 2
        expect IN USE
        wait 3s
        type RS KILL 0 CALL FILLER 5
        expect FILLER
        wait 5s
        type RS KILL 0 CALL PRINTER 7
        expect PRINTER
        wait 5s
        type RS KILL 0 CALL PUNCH 6
        expect PUNCH
        wait 40s
        checkpoint ready
        type S5 GO
        type S7 GO
        type S6 GO
        wait 9s
        """;

    /// <param name="demands">Whether the principal program turns its request into a demand.</param>
    public static string Write(Scratch scratch, bool demands = false)
    {
        scratch.Write("data.txt", string.Join('\n', Decks.Numbered(40)));
        scratch.Write("filler.utm", Symbiont("CDRL", 5, 9, 9, 5));
        scratch.Write(
            "printer.utm",
            Symbiont("PRRL", 7, 7).Replace("        J    WAIT . done", "        SS   1\n        J    WAIT")
        );
        scratch.Write("punch.utm", Symbiont("PCRL", 6, 6, 6));
        scratch.Write(
            "main.utm",
            $"""
            DUMP   01 DUMP
                    USE  3
            START   JS   1,ASK
                    J    START
            ASK     LA   8,(2*04000000+01100000+LIST)
                    SLJ  RTRQ
                    {(demands ? "SAN  8,RTQF" : "NOP")}
                    J    $
            LIST    - 0
                    END  START
            """
        );
        return scratch.Write(
            "contest.conf",
            $$""""
            programs = [main.utm, filler.utm, printer.utm, punch.utm]
            tape { non-stop-gap = 1s, start-stop-gap = 1s, word-time = 0 }
            typewriter.characters-per-second = 1000
            tapes { 2 = data.txt, 5 = data.txt, 6 = data.txt, 7 = data.txt, 9 = data.txt }
            operator = """{{Script}}"""
            """"
        );
    }

    private static string Symbiont(string release, int channel, params int[] units) =>
        $"""
            $ SYM R
            SAVE    RES  9
                    USE  3
            WAIT    SLJ  *$+1
                    + {release}
                    + SAVE
                    + WAIT
            ENTRY   TC   (KEYREL)
                    J    HEARD
                    J    WAIT
            HEARD   RC   (KEYREL)
            {string.Join(
                '\n',
                units.Select(unit =>
                    $"        LA   8,({unit}*04000000+01100000+LIST)\n        SLJ  *RTSRQ+{channel}\n        NOP"
                )
            )}
                    J    WAIT . done
            LIST    - 0
                    END  ENTRY
            """;
}
