using Akka.Configuration;

namespace BossActors.Tests;

public sealed class ScenarioTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("\nreader.dek = x", "s.conf:2: reader.dek: unknown key; did you mean 'reader.deck'?")]
    [InlineData(
        "printer {\n  lines-per-minuet = 1\n}",
        "s.conf:2: printer.lines-per-minuet: unknown key; did you mean 'printer.lines-per-minute'?"
    )]
    [InlineData("policy = fifo", "did you mean 'dispatch.policy'?")]
    [InlineData("\n\nlimit = soon", "s.conf:3: limit: 'soon' is not a time")]
    [InlineData("core = 100", "s.conf:1: core: '100' must be a whole number from 8192 to 32768")]
    [InlineData("tapes { 16 = blank }", "tape units are numbered from 0 to 15")]
    [InlineData("reader.deck = s.con", "there is no such file; did you mean 's.conf'?")]
    [InlineData("faults = [{ kind = reader-jamb, nth = 1 }]", "did you mean 'reader-jam'?")]
    [InlineData("programs = [\"a.utm\"", "s.conf:1:")]
    [InlineData("seed = ${nothing}", "nothing")]
    [InlineData("vars { a = ${vars.b}, b = ${vars.a} }", "s.conf:1:")]
    [InlineData("include \"s.conf\"", "at most 8 deep")]
    [InlineData(
        "operator = \"\"\"\n  press CLEAR\n  expcet X\n\"\"\"",
        "s.conf:3: 'expcet' is not one of the operator's verbs; did you mean 'expect'?"
    )]
    [InlineData("operator = \"press REWINDE\"", "did you mean 'REWIND'?")]
    [InlineData("programs = ['a.utm']", "the ' is taken as text: write straight double quotes")]
    [InlineData("programs = [“a.utm”]", "the “ is taken as text: write straight double quotes")]
    [InlineData("programs = [\"a.utm”]", "a quote is not closed; the ” is taken as text")]
    [InlineData("operator = '''\n  press CLEAR\n'''", "the ' on line 1 is taken as text")]
    [InlineData("operator = 'wait 1s'", "write straight double quotes")]
    [InlineData("reader.repeat = 1,000", "a comma ends a value, so write numbers as 1000")]
    [InlineData("programs = a.utm, b.utm", "put a list in [ ]")]
    [InlineData("operator = \"script.txt\"", "write operator.file = \"script.txt\"")]
    [InlineData("reader.cards–per–minute = 5", "write the plain hyphen")]
    [InlineData("; a remark", "a comment starts with # or //")]
    [InlineData("```hocon\nseed = 5\n```", "s.conf:1: unexpected '`'; take out the lines of ```")]
    [InlineData("seed = 5;", "does not end with a semicolon")]
    public async Task A_mistake_gets_one_line_with_its_file_line_and_key(string scenario, string message)
    {
        var result = await scratch.Run(scratch.Write("s.conf", scenario)).Fail(2, message);

        Assert.Single(result.Error.TrimEnd().Split('\n'));
        Assert.False(Directory.Exists(scratch["out"]));
    }

    [Theory]
    [InlineData("", "there is no principal program and no operator's script")]
    [InlineData("operator = \"# To be written.\"", "the operator's script is empty")]
    public async Task A_scenario_that_runs_nothing_says_so(string scenario, string reason) =>
        Assert.Contains(
            $"s.conf: nothing will be run, because {reason}",
            (await scratch.Run(scratch.Write("s.conf", scenario)).Succeed()).Error
        );

    [Fact]
    public async Task What_is_beyond_a_limit_is_refused_by_name()
    {
        using (var huge = File.Create(scratch["huge.txt"]))
            huge.SetLength((256L << 20) + 1);

        await scratch
            .Run(Repository.Example("hello"), "--set", $"reader.deck={scratch["huge.txt"]}")
            .Fail(2, "limit of 256 MB");
        await scratch.Run(scratch.Write("deep.conf", $"vars.x = {new string('[', 100_000)}")).Fail(2, "deep");
        await scratch.Run(Repository.Example("hello"), "--set", "reader.repeat=2000000000").Fail(2, "reader.repeat");
        await Scratch
            .Boss("asm", scratch.Write("big.utm", "START   RES  2000000000\n        END  START"))
            .Fail(2, "big.utm:1");
        await Scratch
            .Boss("asm", scratch.Write("nest.utm", $"START   + {new string('(', 100_000)}1\n        END  START"))
            .Fail(2, "nest.utm:1");
    }

    [Theory]
    [InlineData("type RS KILL 0 CALL BUSY 2\nexpect NEVER within 20s", "the time ran out", "BUSY is running")]
    [InlineData("expect NEVER", "the machine came to rest", "SUCO is waiting for an answer to WHATS NEXT")]
    [InlineData("type RS KILL 0 CALL STUCK 2\nexpect EOJ", "the machine came to rest", "STUCK is in a stop loop")]
    [InlineData("type RS KILL 0 CALL STUCK 2\nexpect EOJ", "the machine came to rest", "stuck.utm:2: START   J    $")]
    [InlineData("type RS KILL 0 CALL BUSY 2\nexpect EOJ", "the limit of 60 s", "BUSY is running")]
    public async Task A_run_that_cannot_go_on_says_what_the_machine_was_waiting_for(
        string script,
        string cause,
        string situation
    )
    {
        scratch.Write("stuck.utm", "        USE  3\nSTART   J    $\n        END  START");
        scratch.Write("busy.utm", "        USE  3\nSTART   IX   4,(1)\n        J    START\n        END  START");

        await scratch
            .Run(
                scratch.Write(
                    "s.conf",
                    $"programs = [stuck.utm, busy.utm]\nlimit = 1m\noperator = \"\"\"{Bench.Boot}{script}\"\"\""
                )
            )
            .Fail(1, cause, situation);

        Assert.Equal("failed", scratch.Summary().Outcome);
    }

    [Fact]
    public void Our_reader_of_HOCON_agrees_with_Akka_s()
    {
        const string Text = """"
            // a comment
            vars {
              plain = some words here   # another
              quoted : "a \"b\" \u00e9\nc"
              nested { one = 1, two = 2 }
              nested.two = 22
              nested { three { deep = yes } }
              list = [a, "b c",
                d]
              copy = ${vars.nested.one}
              joined = ${vars.plain}" and more"
              long = """x "y" z"""
            }
            """";
        var (ours, theirs) = (
            ScenarioSource.FromDisk(scratch.Write("s.conf", Text), []).Settings(),
            ConfigurationFactory.ParseString(Text)
        );

        foreach (var key in "plain quoted nested.one nested.two nested.three.deep copy joined long".Split(' '))
            Assert.Equal(theirs.GetString($"vars.{key}"), ours[$"vars.{key}"].Text);
        Assert.Equal(theirs.GetStringList("vars.list"), ours["vars.list"].Items.Select(item => item.Text));
    }

    [Fact]
    public void The_reference_describes_every_key_and_every_verb()
    {
        var page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "scenarios.md"));

        Assert.All(Keys(ScenarioSource.Bare([]).Settings(), ""), key => Assert.Contains($"`{key}", page));
        Assert.All(ScriptReader.Verbs, verb => Assert.Matches($@"\| `{verb}[ `]", page));

        static IEnumerable<string> Keys(Setting setting, string key) =>
            setting is ObjectSetting { Fields.Count: > 0 } map
            && !key.EndsWith("-classes", StringComparison.Ordinal)
            && key != "placement"
                ? map.Fields.SelectMany(field => Keys(field.Value, $"{key}.{field.Key}".TrimStart('.')))
                : [key];
    }
}
