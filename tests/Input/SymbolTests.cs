namespace BossActors.Tests;

/// <summary>The scenario's <c>symbols</c>.</summary>
public sealed class SymbolTests : IDisposable
{
    private const string Source = """
                USE  3
        START   J    $
        SIZE    EQU  7
        TWICE   EQU  2*SIZE
        VALUE   + TWICE+100
                END  START
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("", 114)]
    [InlineData("symbols.SIZE = 20", 140)]
    [InlineData("symbols { size = 020 }", 132)]
    [InlineData("symbols { SIZE = 1, Size = -010 }", 84)]
    [InlineData("symbols { SIZE = 1, size = null }", 114)]
    public void A_symbol_takes_the_place_of_an_equate(string settings, int expected)
    {
        var scenario = Build(Source, settings);

        Assert.Equal(expected, ValueIn(scenario.Programs[^1]));
        Assert.Empty(scenario.Warnings);
    }

    [Fact]
    public void The_source_need_not_define_it_even_to_reserve_words()
    {
        var source = Source.Replace("SIZE    EQU  7", "TABLE   RES  SIZE");

        var program = Build(source, "symbols.SIZE = 30").Programs[^1];

        Assert.Equal(30, program.Code.Labels["VALUE"] - program.Code.Labels["TABLE"]);
        Assert.Equal(160, ValueIn(program));
    }

    [Theory]
    [InlineData("symbols.value = 1", "main.utm:5: VALUE is a label, so symbols.VALUE (bench.conf:4)")]
    [InlineData("symbols.SIZE = 1.5", "bench.conf:4: symbols.SIZE: '1.5' must be a whole number")]
    [InlineData("symbols.SIZE = 16777216", "from -16777215 to 16777215")]
    [InlineData("symbols.SIZE = 09", "a leading zero means octal")]
    [InlineData("symbols.SIZE = [1, 2]", "takes a single value")]
    [InlineData("symbols.my-size = 1", "a letter, then letters and digits")]
    [InlineData("symbols = 5", "takes keys and values in braces")]
    public void A_bad_symbol_is_an_error_with_its_line(string settings, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Build(Source, settings)).Message);

    [Theory]
    [InlineData("", "RTRQ", "RTRQ is one of the supervisor's names")]
    [InlineData("$ SYM R\n$ DEF FILE\n", "FILE", "FILE is on a DEF card")]
    public void It_cannot_hide_a_name_that_someone_else_defines(string cards, string name, string message)
    {
        var source = cards + Source.Replace("TWICE+100", name);

        Assert.Contains(message, Assert.Throws<InputException>(() => Build(source, $"symbols.{name} = 1")).Message);
    }

    [Fact]
    public void One_that_no_program_uses_gets_a_warning_with_the_nearest_equate() =>
        Assert.Equal(
            "bench.conf:4: symbols.SISE has no effect, because no program of yours uses it; did you mean 'SIZE'?",
            Assert.Single(Build(Source, "symbols.sise = 1").Warnings)
        );

    [Fact]
    public void The_standard_symbionts_are_left_alone()
    {
        var usual = Build(Source, "");
        var label = usual.Programs[0].Code.Labels.Keys.Except(["START", "VALUE"]).First();

        var scenario = Build(Source, $"symbols.{label} = 1");

        Assert.Equal(usual.Tapes[0].Content.ToArray(), scenario.Tapes[0].Content.ToArray());
        Assert.Contains("has no effect", Assert.Single(scenario.Warnings));
    }

    [Fact]
    public void Programs_that_a_script_or_the_console_assembles_have_it()
    {
        var scenario = new Bench().File("late.utm", Source).Set("symbols.SIZE = 9").Build("assemble late.utm");
        var files = new InputFiles(diskGeneration: 0);
        var byHand = OutsideEvent.Parse($"assemble {scratch.Write("hand.utm", Source)}", scenario, files, _ => { });

        Assert.Equal(118, ValueIn(((Order.Assemble)scenario.Script[0]).Programs[^1]));
        Assert.Equal(118, ValueIn(((Order.Assemble)byHand).Programs[^1]));
        Assert.Empty(scenario.Warnings);
    }

    [Fact]
    public async Task Asm_and_deco_take_it_from_a_flag()
    {
        var file = scratch.Write("main.utm", Source);
        var edited = scratch.Write("edited/main.utm", Source.Replace("EQU  7", "EQU  14"));

        var listing = await Scratch.Boss("asm", file, "--set", "symbols.size=14", "--set", "symbols.X=1").Succeed();
        await Scratch.Boss("deco", file, "--set", "symbols.size=14", "--out", scratch["set.tap"]).Succeed();
        await Scratch.Boss("deco", edited, "--out", scratch["edited.tap"]).Succeed();

        Assert.Contains("+00000200  VALUE", listing.Out);
        Assert.Contains("SIZE is 14, from --set", listing.Out);
        Assert.Equal(
            "boss: warning: --set symbols.X has no effect, because no program of yours uses it\n",
            listing.Error
        );
        Assert.Equal(File.ReadAllBytes(scratch["edited.tap"]), File.ReadAllBytes(scratch["set.tap"]));
    }

    [Fact]
    public async Task A_rerun_changes_it_only_from_the_start_and_then_agrees_with_a_sweep()
    {
        const string Lesson = "lessons/prevented-interrupts";
        await scratch.Record(scratch["runs.db"], Lesson);
        var usual = scratch.Summary().Digest;
        string[] rerun = ["rerun", "last", "--store", scratch["runs.db"], "--set", "symbols.times=1500"];

        await Scratch.Boss([.. rerun, "--from", "start-CARDTAPE", "--out", scratch["no"]]).Fail(2, "--from start");
        await Scratch.Boss([.. rerun, "--from", "start", "--out", scratch["again"]]).Succeed();
        await Scratch
            .Boss("sweep", Repository.Example(Lesson), "--vary", "symbols.TIMES=450,1500", "--out", scratch["swept"])
            .Succeed();

        // 150 ms with interrupts prevented is longer than a card's cycle and the reader's window together.
        var changed = scratch.Summary("again");
        Assert.NotEqual(0, changed.Devices["reader"].Errors);
        Assert.Equal([usual, changed.Digest], scratch.Lines("swept/sweep.csv")[1..].Select(row => row.Split(',')[3]));
    }

    private static Scenario Build(string source, string settings) =>
        new Bench().Program("main", source).Set(settings).Build(Bench.Boot);

    private static int ValueIn(ProgramFile program) =>
        program.Code.Segments[0].Words.Single(word => word.Address == program.Code.Labels["VALUE"]).Value.Bits;
}
