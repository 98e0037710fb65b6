using System.Text;
using static BossActors.Tests.JobText;

namespace BossActors.Tests.Storm;

/// <summary>The programs that are the same every night.</summary>
internal static class SmallPrograms
{
    public const string SayRoutine = """
        SAY: + $; SA 15,SAID+3; LA 1,(SAID,1); LA 2,(077777777); BA 2,(077777777); + 037777; J $-4; J *SAY;
        SAID: RES 4
        """;

    /// <summary>The job that shows, at the end of the night, that the console still answers.</summary>
    public static readonly string Last = Source("USE 3; START: SLJ EOJ; END START");

    /// <summary>A binary deck that adds up the numbers from 1 to 150, which lie on several of its cards.</summary>
    public static readonly byte[] LoaderDeck = Punch(
        Source(
            $"""
            USE 3; START: LX 4,(TABLE); LA 8,(0);
            ADD: BA 8,0,4; IXC 4,LIMIT; JL ADD; C 8,(11325); JE RIGHT; {Say("SUM WRONG")}; SLJ EOJ;
            RIGHT: {Say("SUM RIGHT")}; SLJ EOJ; {SayRoutine}; LIMIT: ICW TABLE+150,1;
            TABLE: {string.Join("; ", Enumerable.Range(1, 150).Select(number => $"+ {number}"))}; END START
            """
        )
    );

    private static byte[] Punch(string source)
    {
        var installation = Scenario.Read(ScenarioSource.Bare([])).Installation;
        var program = ProgramFile.Assemble("deck.utm", Encoding.UTF8.GetBytes(source), installation);
        var cards = BinaryDeck.Punch(program).Select(words => Synchronizers.Card.FromWords(words));
        return DeckFile.Of(cards).ToArray();
    }
}
