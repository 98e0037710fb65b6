namespace BossActors.Tests;

/// <summary>
/// A program for the debugger's tests, with a subroutine within a subroutine. It adds 1, 2 and 3 to TOTAL.
/// </summary>
internal static class Nest
{
    public const string Source = """
        . NEST adds up 1, 2 and 3.
        LAST    EQU  3
        SPARE   EQU  TAB2+8
        SECOND  EQU  TABLE+1
                USE  3
        START   LX   1,(0)
        AGAIN   IX   1,(1)
                SX   1,ITEM
                SLJ  OUTER              . call outer
                LA   8,ITEM             . after outer
                C    8,(LAST)
                JL   AGAIN
                LA   4,*POINTER         . read through the pointer
                SA   4,SPARE
                SA   12,TABLE+1         . store two words
                SLJ  EOJ

        OUTER   + 0
                NOP                     . in outer
                SLJ  INNER              . call inner
                J    *OUTER             . leave outer

        INNER   + 0
                LA   8,TOTAL            . in inner
                BA   8,ITEM
                SA   8,TOTAL            . store total
                J    *INNER             . leave inner

        ITEM    + 0
        TOTAL   + 0
        POINTER + TOTAL
        PRICE   + :250
        NAME    + 'NEST'
        TABLE   RES  3
                END  START
        """;

    /// <summary>Writes the program and its scenario, and returns the scenario's path.</summary>
    public static string WriteIn(Scratch scratch)
    {
        scratch.Write("nest/nest.utm", Source);
        return scratch.Write("nest/scenario.conf", "programs = [nest.utm]\ntypewriter.characters-per-second = 500");
    }

    /// <summary>The number of the one line that has a text.</summary>
    public static int Line(string text) =>
        1 + Source.Split('\n').Index().Single(line => line.Item.Contains(text, StringComparison.Ordinal)).Index;

    public static string At(string text) => $"nest.utm:{Line(text)}";
}
