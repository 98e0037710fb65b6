namespace BossActors.Tests;

/// <summary>Scripts as people type and paste them.</summary>
public sealed class ScriptTextTests : IDisposable
{
    private readonly Scratch scratch = new();

    public ScriptTextTests()
    {
        scratch.Write("job.utm", "START   SLJ  EOJ\n        + 'BIN #A'\n        END  START");
        scratch.Write("plain.utm", "START   SLJ  EOJ\n        END  START");
        scratch.Write("deck.txt", "CARD");
        scratch.Write("deck #2.txt", "CARD");
    }

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("wait 1s #let it boot", "wait 1s")]
    [InlineData("wait 1s#boot", "wait 1s")]
    [InlineData("press CLEAR ## twice", "press CLEAR")]
    [InlineData("end #done", "end")]
    [InlineData("type RS KILL 0 CALL PLAIN 2 #call it", "type RS KILL 0 CALL PLAIN 2")]
    [InlineData("at 2s type rs 4 #2nd file", "at 2s type rs 4")]
    [InlineData("type RC GO #the \"last\" one", "type RC GO")]
    [InlineData("expect WHATS NEXT #booted", "expect WHATS NEXT")]
    [InlineData("expect whats next #booted", "expect whats next")]
    [InlineData("expect EOJ #2nd job", "expect EOJ")]
    [InlineData("expect EOJ within 5s #SOON", "expect EOJ within 5s")]
    [InlineData("load deck.txt #more", "load deck.txt")]
    [InlineData("load deck #2.txt #more", "load deck #2.txt")]
    [InlineData("mount 3 deck.txt protected #input", "mount 3 deck.txt protected")]
    [InlineData("wait 1s # not ${vars.unset}", "wait 1s")]
    public void A_comment_needs_no_blank_after_its_hash(string line, string without)
    {
        var scenario = Read(line, "plain.utm");

        Assert.Equal(without, Assert.Single(scenario.Script).Line.Text);
        Assert.Empty(scenario.Warnings);
    }

    [Theory]
    [InlineData("type RC ORDER #12"), InlineData("type LA 02000 #ABC")]
    [InlineData("expect ORDER #12"), InlineData("expect bin #a")]
    [InlineData("expect BIN #B within 5s"), InlineData("load deck #2.txt"), InlineData("expect #A")]
    public void A_hash_that_belongs_to_a_message_or_a_name_stays(string line) =>
        Assert.Equal(line, Assert.Single(Read(line).Script).Line.Text);

    [Theory]
    [InlineData("expect \"WHATS NEXT\" within 2s", "WHATS NEXT", 2)]
    [InlineData("expect “A” and ‘B’", "A|B", null)]
    [InlineData("expect \"this and that\"", "THIS AND THAT", null)]
    [InlineData("expect 'EOJ'", "EOJ", null)]
    [InlineData("Expect EOJ Within 1M30S", "EOJ", 90)]
    [InlineData("expect\tEOJ within .5 mins", "EOJ", 30)]
    public void An_expect_waits_for_what_was_meant(string line, string texts, int? seconds)
    {
        var expect = Assert.IsType<Order.Expect>(Assert.Single(Read(line).Script));

        Assert.Equal(texts.Split('|'), expect.Texts);
        Assert.Equal(seconds * Duration.Second, expect.Within);
    }

    [Theory]
    [InlineData("GRADE 'A' FOR LOT #XY", "", "expect LOT #XY", "LOT #XY")]
    [InlineData("grade 'a' for lot #xy", "", "expect 'A'", "'A'")]
    [InlineData("GRADE A FOR LOT XY", "", "expect LOT #XY", "LOT")]
    [InlineData("GRADE A FOR LOT XY", "        + 'A'", "expect 'A'", "A")]
    [InlineData("GRADE A FOR LOT XY", "        + 'IS '''", "expect 'A'", "'A'")]
    public void A_mark_is_waited_for_only_if_a_card_or_a_program_has_it(
        string card,
        string constant,
        string line,
        string text
    )
    {
        scratch.Write("deck.txt", card);
        scratch.Write("own.utm", $"START   SLJ  EOJ\n{constant}\n        END  START");

        Order[] expects =
        [
            Read($"load deck.txt\n{line}", "own.utm").Script[^1],
            Read(line, "own.utm", "reader.deck=" + scratch["deck.txt"]).Script[^1],
        ];

        Assert.All(expects, order => Assert.Equal(text, Assert.Single(Assert.IsType<Order.Expect>(order).Texts)));
    }

    [Fact]
    public void Quotes_around_a_message_or_a_name_are_taken_off()
    {
        var script = Read("type “RS 2”\nload 'deck.txt'\nload “deck.txt”").Script;

        Assert.Equal("RS 2", Assert.IsType<Order.Type>(script[0]).Text);
        Assert.All(script[1..], order => Assert.Equal(Card.Bytes, Assert.IsType<Order.Load>(order).Deck.Length));
    }

    [Theory]
    [InlineData("expect WHAT’S NEXT", "script.txt:1: 'WHAT’S NEXT' can never be typed")]
    [InlineData("expect IT’S DONE", "for ’ (U+2019) write the straight apostrophe")]
    [InlineData("expect END_OF_JOB", "the typewriter has no '_'")]
    [InlineData("expect A~B", "carriage return")]
    [InlineData("expect ${seed}", "as ${vars.name}")]
    [InlineData("type RC A–B", "write the plain hyphen")]
    [InlineData("press RUN\u200E", "invisible character U+200E")]
    [InlineData("// boot", "a comment starts with #")]
    [InlineData("wait 1s ; boot", "a comment starts with #")]
    [InlineData("RS KILL 0 CALL JOB 2", "write: type RS KILL 0 CALL JOB 2")]
    [InlineData("at 5 s end", "write 5s")]
    [InlineData("mount 3 reel MASTER-2", "two digits")]
    public void A_line_that_cannot_succeed_is_refused_with_the_right_form(string line, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(line)).Message);

    [Theory]
    [InlineData("type RC WORK #call it", "'#call it' is typed with the message")]
    [InlineData("type S7 GO // print", "'// print' is typed with the message")]
    [InlineData("type 'RC WORK'", "needs no quotes")]
    [InlineData("type RS KILL 0 CALL JOBS 2", "no program on the system tape is called JOBS; did you mean 'JOB'?")]
    [InlineData("expect WHAT'S NEXT?", "the supervisor's question is WHATS NEXT")]
    [InlineData("expect A DONE AND B DONE", "AND is taken as text")]
    [InlineData("expect EOJ ; done", "a comment starts with #")]
    [InlineData("expect A_B\nat 5s end", "can never be typed")]
    [InlineData("mount 3 reel MASTER-02", "no reel will have the sticker MASTER-02")]
    [InlineData("wait 5h\nwait 4h", "script.txt:2: this wait can never end, because the limit is 8 h")]
    [InlineData("at 5s end\nat 6s press STOP", "script.txt:2: this line will never be done")]
    [InlineData("end\nwait 1s", "script.txt:2: this line comes after 'end'")]
    public void A_line_that_is_probably_a_slip_gets_a_warning(string lines, string warning) =>
        Assert.Contains(warning, Assert.Single(Read(lines).Warnings));

    [Fact]
    public void A_recorded_script_is_not_refused_for_a_line_that_cannot_succeed()
    {
        var source = ScenarioSource.Bare(["operator=expect A_B"]);

        Assert.Contains("can never be typed", Assert.Single(Scenario.Read(source).Warnings));
    }

    [Fact]
    public void A_variable_may_hold_several_lines_or_be_optional()
    {
        var scenario = scratch.Write(
            "s.conf",
            "vars.two = \"wait 1s\\nwait 2s\"\noperator = \"${vars.two}\\n${?vars.more}\""
        );

        var script = Scenario.Read(ScenarioSource.FromDisk(scenario, [])).Script;

        Assert.Equal(["wait 1s", "wait 2s"], script.Select(order => order.Line.Text));
    }

    private Scenario Read(string script, string program = "job.utm", params string[] sets)
    {
        scratch.Write("script.txt", script);
        var scenario = scratch.Write("s.conf", $"programs = [{program}]\noperator.file = script.txt");
        return Scenario.Read(ScenarioSource.FromDisk(scenario, sets));
    }
}
