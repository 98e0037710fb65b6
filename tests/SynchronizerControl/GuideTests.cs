using System.Text.RegularExpressions;

namespace BossActors.Tests;

/// <summary>Runs the programs of the programmer's guide, straight from the page.</summary>
public sealed partial class GuideTests
{
    private static readonly Dictionary<string, string> Programs = new DocPage("docs/programming.md")
        .Blocks.Where(block => block.Language == "utm")
        .ToDictionary(block => FirstComment().Match(block.Text).Groups["name"].Value, block => block.Text);

    [Fact]
    public void Every_program_on_the_page_is_run_here() =>
        Assert.Equal(["BANNER", "ECHO", "GREET", "HELLO", "LIST"], Programs.Keys.Order());

    [Theory]
    [InlineData("HELLO", "", "HELLO, WORLD")]
    [InlineData("ECHO", "", "ROUND TRIP")]
    [InlineData("GREET", "wait 10s\ntype RG GRACE\n", "GOOD DAY TO GRACE   ")]
    public async Task A_program_types_its_line(string name, string script, string line) =>
        Assert.Contains(
            line,
            (await new Bench().Program(name, Programs[name]).Run($"{Bench.Call(name)}{script}expect EOJ")).Messages
        );

    [Fact]
    public async Task LIST_prints_its_deck_in_spite_of_a_printer_error()
    {
        var cards = Decks.Random(12, seed: 1);

        var run = await new Bench()
            .Program("LIST", Programs["LIST"])
            .Deck(cards)
            .Set("faults = [{ kind = printer-error, nth = 3 }]")
            .Run($"{Bench.Call("LIST")}expect EOJ");

        Assert.Equal(cards, run.Printed);
    }

    [Fact]
    public async Task BANNER_prints_three_lines_for_each_message()
    {
        var run = await new Caller()
            .On()
            .Program("BANNER", Programs["BANNER"])
            .Run($"{new Caller().Script}{new Caller("BANNER").Load(7)}type S7\nwait 1s\ntype S7\nwait 1s");

        Assert.Equal(Enumerable.Repeat("GOOD EVENING", 6), run.Printed);
    }

    [GeneratedRegex(@"^\. (?<name>\w+)", RegexOptions.Multiline)]
    private static partial Regex FirstComment();
}
