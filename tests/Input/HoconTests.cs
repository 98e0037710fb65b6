using System.Text.Json.Nodes;

namespace BossActors.Tests;

/// <summary>The HOCON specification. Expected values are JSON, with apostrophes for its quotes.</summary>
public sealed class HoconTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_random_document_reads_as_the_value_that_it_was_made_from()
    {
        foreach (var document in Enumerable.Range(1, 1000).Select(seed => new RandomHocon(seed)))
        {
            var failure = Record.Exception(() =>
                Assert.Equal(
                    HoconText.Json(document.Value),
                    HoconText.Json(HoconText.Read(document.Files).Values[RandomHocon.Key])
                )
            );

            Assert.True(failure is null, $"{failure}\n{string.Join('\n', document.Files)}");
        }
    }

    [SkippableTheory]
    [InlineData("equiv01"), InlineData("equiv02"), InlineData("equiv04"), InlineData("equiv05")]
    public void Each_file_of_an_outside_sample_reads_as_its_JSON(string folder)
    {
        var original = Repository.Sample($"hocon/{folder}/original.json");
        var expected = HoconText.Json(JsonNode.Parse(File.ReadAllText(original)));

        Assert.All(Directory.GetFiles(Path.GetDirectoryName(original)), file =>
            Assert.Equal(expected, HoconText.Json(HoconText.Read(File.ReadAllText(file)).Values["vars"]))
        );
    }

    [Theory]
    [InlineData("o.k = A | p = ${o} | x = ${p.k}", "'A'")]
    [InlineData("o { k = A, m = B } | x = ${o} { m = C }", "{'k':'A','m':'C'}")]
    [InlineData("o.k = A | x = ${o} | x.m = B", "{'k':'A','m':'B'}")]
    [InlineData("o.k = A | x.m = B | x = ${o}", "{'k':'A','m':'B'}")]
    [InlineData("x = up | x = ${x}hill", "'uphill'")]
    [InlineData("x = ${?x}once", "'once'")]
    [InlineData("y = ${x} | x = 1 | x = ${y}0", "'10'")]
    [InlineData("x = 1 | y = ${x} | x = ${y}0", "'10'")]
    [InlineData("x.in.k = 1 | x = ${x.in} | x.in = 2", "{'in':2,'k':1}")]
    [InlineData("x { k = 1, m = ${x.k} } | x.k = 2", "{'k':2,'m':2}")]
    [InlineData("x.s = a | x.s = ${x.s}b | x = ${x} { t = c }", "{'s':'ab','t':'c'}")]
    [InlineData("x = ${absent} | x = 5", "5")]
    [InlineData("x = [1] [2]", "[1,2]")]
    [InlineData("x = [[1] [2], [3]]", "[[1,2],[3]]")]
    [InlineData("x = [{ k = 1 } { m = 2 }]", "[{'k':1,'m':2}]")]
    [InlineData("x.l = [1] | x { l += 2 } | x.l += [3]", "{'l':[1,2,[3]]}")]
    [InlineData("x = [1] | x += ${x}", "[1,[1]]")]
    [InlineData("x = [1, 2] | x = ${?absent}", "[1,2]")]
    [InlineData("x = [1, ${?absent}, 2]", "[1,2]")]
    [InlineData("x.k = ${?absent}${?absent}", "{}")]
    [InlineData("x.k = 1 | x = null | x.m = 2", "{'m':2}")]
    [InlineData("n = null | x = [${n}, ${n}s, \"null\"]", "[null,'nulls','null']")]
    [InlineData("x |  # why not | = | 12:30", "'12:30'")]
    [InlineData("x { two  words = 1, \"a.b\".c = 2 }", "{'two  words':1,'a.b':{'c':2}}")]
    [InlineData("x { 1.5 = 3, a\"b\"c = 4, a/b = 5 }", "{'1':{'5':3},'abc':4,'a/b':5}")]
    [InlineData("\"a.b\" = 1 | a.b = 2 | x = ${\"a.b\"}", "1")]
    [InlineData("x { \"include\" = 1, included = 2, to include = 3 }", "{'include':1,'included':2,'to include':3}")]
    [InlineData("x = \"\"\"a  \n b\"\"\"\"", "'a  \\n b\\\"'")]
    [InlineData("x = \"\\b\\f\\r\\t\\/\\u0041\\nb.txt\"", "'\\b\\f\\r\\t/A\\nb.txt'")]
    public void A_key_has_the_value_that_the_specification_gives(string lines, string expected) =>
        AssertValue(expected, HoconText.Read(lines.Replace(" | ", "\n")));

    [Theory]
    [InlineData("x = [0] | include \"more.conf\"", "[0,1]")]
    [InlineData("include required( file( \"more.conf\" ) )", "[1]")]
    [InlineData("include | \"more\"", "[1]")]
    [InlineData("x { include \"both\" }", "{'a':'json','b':'conf'}")]
    [InlineData("top = T | x { include \"near.conf\" } | x.own = changed", "{'own':'changed','a':'changed','b':'T'}")]
    public void An_included_file_stands_where_its_include_does(string lines, string expected) =>
        AssertValue(
            expected,
            HoconText.Read(
                lines.Replace(" | ", "\n"),
                "more.conf",
                "x += 1",
                "both.json",
                "{ \"a\": \"json\", \"b\": \"json\" }",
                "both.conf",
                "b = conf",
                "near.conf",
                "own = O, a = ${own}, b = ${vars.top}"
            )
        );

    [Theory]
    [InlineData("x = ${x}", "d.conf:1: vars.x: ${x} is not set")]
    [InlineData("x = ${y} | y = ${z} | z = ${x}", "circle")]
    [InlineData("x = [1] | x = [${x}]", "circle")]
    [InlineData("x { k = ${x} }", "circle")]
    [InlineData("x.k = ${y} | y.k = ${x}", "circle")]
    [InlineData("x = ${HOME}", "nothing comes from the environment")]
    [InlineData("l = [1] | x = ${l} more", "d.conf:2: vars.x: a list and text cannot be joined")]
    [InlineData("x = | y = 2", "d.conf:1: a value is missing")]
    [InlineData("x = | y: 2", "d.conf:1: a value is missing")]
    [InlineData("x..y = 1", "a key is expected")]
    [InlineData("include required(\"absent.conf\")", "absent.conf")]
    [InlineData("include absent.conf", "double quotes")]
    [InlineData("include url(\"http://localhost/a.conf\")", "nothing comes from a URL")]
    [InlineData("include \"http://localhost/a.conf\"", "nothing comes from a URL")]
    [InlineData("include classpath(\"a.conf\")", "only files")]
    [InlineData("[1, 2]", "cannot start with a list")]
    public void What_cannot_be_read_is_refused_with_its_cause(string lines, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => HoconText.Read(lines.Replace(" | ", "\n"))).Message);

    [Theory]
    [InlineData("include \"absent.conf\"", "d.conf:1: there is no file 'absent.conf', so nothing is included")]
    [InlineData("include \"java\"", "d.conf:1: java.properties is left out, because a scenario can include only")]
    [InlineData("x = ${?HOME}", "d.conf:1: ${?HOME} is not set; nothing comes from the environment")]
    public void What_is_left_out_is_warned_of(string document, string warning) =>
        Assert.Contains(warning, string.Join('\n', HoconText.Read(document, "java.properties", "x=1").Warnings));

    [Fact]
    public async Task An_include_that_is_not_on_the_disk_is_left_out_of_the_run_and_of_its_replay()
    {
        Directory.CreateDirectory(scratch["common"]);
        scratch.Write("common.conf", "operator = \"wait 1s\"");
        var scenario = scratch.Write("s.conf", "include \"common\"\ninclude \"local.conf\"");

        var run = await scratch.Run(scenario, "--store", scratch["runs.db"]).Succeed();

        Assert.Contains("there is no file 'local.conf'", run.Error);

        scratch.Write("local.conf", "operator = \"wait 2s\"");
        await Scratch.Boss("replay", "last", "--store", scratch["runs.db"], "--out", scratch["again"]).Succeed();
    }

    [Theory]
    [InlineData("reader.deck = [a.txt] | reader { deck += b.txt }")]
    [InlineData("reader.deck = a.txt | include \"more.conf\"")]
    [InlineData("vars.r.deck = [a.txt, b.txt] | reader = ${vars.r} | reader.repeat = 1")]
    [InlineData("reader.deck = [a.txt, b.txt] | reader.deck = ${?vars.deck}")]
    [InlineData("reader.repeat = 3 | reader = null | reader.deck = [a.txt, b.txt]")]
    [InlineData("reader.deck { 1 = b.txt, 0 = a.txt } | reader.repeat = 1e0")]
    public async Task No_deck_is_dropped_on_the_way_to_the_reader(string lines)
    {
        scratch.Write("a.txt", "FIRST");
        scratch.Write("b.txt", "SECOND");
        scratch.Write("more.conf", "reader.deck += b.txt");
        scratch.Write("hello.utm", File.ReadAllText(Repository.Example("hello", "hello.utm")));

        await scratch.Run(scratch.Write("s.conf", $"programs = [hello.utm]\n{lines.Replace(" | ", "\n")}")).Succeed();

        Assert.Equal(["FIRST", "SECOND"], scratch.Lines("out/printer.txt"));
    }

    [Fact]
    public void A_section_that_comes_from_a_substitution_has_its_keys_checked() =>
        Assert.Contains(
            "reader.repaet: unknown key; did you mean 'reader.repeat'?",
            Assert
                .Throws<InputException>(() => HoconText.Read([new("s.conf", "vars.r.repaet = 2\nreader = ${vars.r}")]))
                .Message
        );

    [Fact]
    public void A_null_gives_a_key_its_default_and_says_so()
    {
        var read = HoconText.Read([new("s.conf", "seed = 5\nseed = null")]);

        Assert.Equal("1", read.Values["seed"].Text);
        Assert.Equal(["s.conf:2: seed is null, so it has its default, 1"], read.Warnings);
    }

    [Fact]
    public void Two_faults_with_no_comma_between_them_stay_two()
    {
        var read = HoconText.Read([
            new("s.conf", "faults = [{ kind = reader-jam, nth = 1 } { kind = punch-jam, nth = 2 }]"),
        ]);

        Assert.Equal(
            ["reader-jam", "punch-jam"],
            read.Values["faults"].Items.Select(fault => fault.Object["kind"].Text)
        );
        Assert.Contains("a comma is missing", Assert.Single(read.Warnings));
    }

    [Theory]
    [InlineData(@"reader.deck = ""cards\new\top.txt""", "reader.deck", @"cards\new\top.txt")]
    [InlineData(@"operator = ""load cards\new file.txt""", "operator", @"load cards\new file.txt")]
    [InlineData(@"operator = ""wait 1s\nload deck.txt""", "operator", "wait 1s\nload deck.txt")]
    public void A_backslash_in_the_name_of_a_file_is_part_of_it(string line, string key, string text) =>
        Assert.Equal(text, HoconText.Read([new("s.conf", line)]).Values[key].Text);

    [Fact]
    public void The_limits_are_as_the_messages_give_them()
    {
        var chain = string.Concat(Enumerable.Range(0, 400).Select(i => $"v{i} = ${{v{i + 1}}}\n"));
        var doubling = string.Concat(Enumerable.Range(0, 60).Select(i => $"v{i} = ${{v{i + 1}}}${{v{i + 1}}}\n"));

        Assert.Equal(
            99,
            HoconText.Read(Times(99, "include \"e.conf\""), "e.conf", "x += 1").Values["vars.x"].Items.Length
        );
        Assert.Contains("100 in all", Refusal(Times(100, "include \"absent.conf\"")));
        Assert.Equal("end", HoconText.Read($"{chain}v400 = end").Values["vars.v0"].Text);
        Assert.Equal(90_000, HoconText.Read(Times(90_000, "x += 1")).Values["vars.x"].Items.Length);
        Assert.Contains("at most 100000 settings", Refusal(Times(300_000, "x += 1")));
        Assert.Contains("at most 500 times", Refusal(Times(5000, "x = ${?x}a")));
        Assert.Contains("too long a value", Refusal($"{doubling}v60 = a"));
        Assert.Contains("may copy at most", Refusal($"{doubling}v60 = [a]"));

        static string Times(int count, string line) => string.Join('\n', Enumerable.Repeat(line, count));

        static string Refusal(string document) => Assert.Throws<InputException>(() => HoconText.Read(document)).Message;
    }

    private static void AssertValue(string expected, ScenarioSettings read) =>
        Assert.Equal(
            HoconText.Json(JsonNode.Parse(expected.Replace('\'', '"'))),
            HoconText.Json(read.Values["vars.x"])
        );
}
