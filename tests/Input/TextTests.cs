using System.Text;

namespace BossActors.Tests;

/// <summary>Text as people really save it.</summary>
public sealed class TextTests : IDisposable
{
    private static readonly Dictionary<string, Func<string, byte[]>> Forms = new()
    {
        ["byte-order mark"] = text => [0xEF, 0xBB, 0xBF, .. Encoding.UTF8.GetBytes(text)],
        ["UTF-16"] = text => [0xFF, 0xFE, .. Encoding.Unicode.GetBytes(text.ReplaceLineEndings("\r\n"))],
        ["UTF-16, high byte first"] = text => [0xFE, 0xFF, .. Encoding.BigEndianUnicode.GetBytes(text)],
        ["UTF-16 with no mark"] = Encoding.Unicode.GetBytes,
        ["Windows-1252 with non-breaking spaces"] = text => Encoding.Latin1.GetBytes(text.Replace(' ', '\u00A0')),
        ["non-breaking spaces"] = text => Encoding.UTF8.GetBytes(text.Replace(' ', '\u00A0')),
        ["CRLF"] = text => Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\r\n")),
        ["bare CR"] = text => Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\r")),
        ["no last newline"] = text => Encoding.UTF8.GetBytes(text.TrimEnd('\n')),
        ["Ctrl-Z"] = text => Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\r\n") + '\u001A'),
        ["lower case"] = text => Encoding.UTF8.GetBytes(text.ToLowerInvariant()),
        ["tabs"] = text =>
            Encoding.UTF8.GetBytes(text.Replace("\n        ", "\n\t").Replace("\nSTART   ", "\nSTART\t")),
        ["blanks past column 80"] = text => Encoding.UTF8.GetBytes(text.Replace("\n", new string(' ', 100) + "\n")),
    };

    private static readonly string[] Cards =
    [
        "FIRST CARD",
        "",
        "        EIGHT BLANKS IN",
        "START   A TAB STOP",
        new('9', 80),
    ];
    private readonly Scratch scratch = new();

    public static TheoryData<string> FormNames => [.. Forms.Keys];

    public void Dispose() => scratch.Dispose();

    [Theory, MemberData(nameof(FormNames))]
    public async Task A_deck_a_program_a_scenario_and_a_script_give_the_result_of_clean_ones(string form)
    {
        await RunIn("clean", Encoding.ASCII.GetBytes);
        var clean = scratch.Summary().Digest;

        var result = await RunIn("los días de 1962", Forms[form]);

        Assert.Equal("", result.Error);
        Assert.Equal(Cards, scratch.Lines("out/printer.txt"));
        Assert.Equal(clean, scratch.Summary().Digest);
    }

    [Fact]
    public async Task What_no_card_can_hold_is_changed_with_one_warning_for_each_kind_or_refused_if_strict()
    {
        var deck =
            $"reader.deck={scratch.Write("odd.txt", $"PLAIN\ncafé “a_b” \"c\"\n€ 5 ☃\n{new string('X', 80)}YZ\n{new string('X', 81)}\n")}";

        var result = await scratch.Run(Repository.Example("list-deck"), "--set", deck).Succeed();

        Assert.Equal(
            ["PLAIN", "CAFE 'A-B' 'C'", "? 5 ?", new('X', 80), new('X', 80)],
            scratch.Lines("out/printer.txt")
        );
        Assert.Collection(
            result.Error.Split('\n').Where(line => line.Contains("warning")),
            line => Assert.Matches("6 characters .* 'é' at line 2, column 4", line),
            line => Assert.Matches("2 characters .* '€' at line 3, column 1", line),
            line => Assert.Matches("2 lines .* past column 80.* at line 4, column 81", line)
        );
        await scratch
            .Run(Repository.Example("list-deck"), "--set", deck, "--set", "reader.strict=on")
            .Fail(2, "odd.txt:2: column 4");
    }

    private Task<CommandResult> RunIn(string folder, Func<string, byte[]> save)
    {
        Save("job files/hello.utm", File.ReadAllText(Repository.Example("hello", "hello.utm")));
        Save("job files/my deck.txt", string.Concat(Cards.Select(card => card + "\n")));
        Save("script.txt", $"{Bench.Call("HELLO")}        expect HELLO, WORLD\nexpect WHATS NEXT\n");
        Save(
            "scenario.conf",
            "programs = [\"job files\\hello.utm\"]\nreader.deck = \"job files/my deck.txt\"\n        operator.file = script.txt\n"
        );
        return scratch.Run(scratch[folder]).Succeed();

        void Save(string name, string text) => File.WriteAllBytes(scratch.Write($"{folder}/{name}", ""), save(text));
    }
}
