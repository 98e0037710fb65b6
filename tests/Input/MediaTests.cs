using System.Text.RegularExpressions;

namespace BossActors.Tests;

/// <summary>Tapes and decks as files, built here byte by byte from the description of their formats.</summary>
public sealed class MediaTests : IDisposable
{
    private static readonly byte[] Mark = [0, 0, 0, 0],
        Gap = [0xFE, 0xFF, 0xFF, 0xFF],
        End = [0xFF, 0xFF, 0xFF, 0xFF];
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_listing_takes_odd_lengths_marks_gaps_flagged_records_and_an_end_marker()
    {
        var result = await List([
                .. Record([0, 0, 0, 7]),
                .. Gap,
                .. Record([1, 2, 3]),
                .. Mark,
                .. Record([0, 0, 0, 1], bad: true),
                .. End,
                9,
                9,
            ])
            .Succeed();

        Assert.Matches(
            @"1 +0 +4 +1 word\n +2 +16 +3 +another machine's data\n +28 +0 +a tape mark\n +3 +32 +4 +a record flagged as bad\n3 records, 1 tape mark",
            result.Out
        );
        Assert.Contains("another kind of machine: the record at byte 16", result.Error);
    }

    [Fact]
    public async Task Half_a_gap_is_passed_over()
    {
        var result = await List([.. Record([0, 0, 0, 7]), 0xFF, 0xFF, .. Gap, .. Record([0, 0, 0, 8])]).Succeed();

        Assert.Matches(@"1 +0 +4 +1 word\n +2 +18 +4 +1 word\n2 records", result.Out);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void A_tape_that_starts_with_a_gap_is_a_tape_under_any_name(int halfGap) =>
        Assert.True(MediaReader.IsTape("reel.img", [.. End[..halfGap], .. Gap, .. Record([0, 0, 0, 7])]));

    [Theory]
    [InlineData(14, "at byte 12")]
    [InlineData(20, "at byte 12")]
    [InlineData(5, "at byte 0")]
    public async Task A_tape_that_is_cut_short_is_named_with_its_offset(int length, string where)
    {
        byte[] whole = [.. Record([0, 0, 0, 7]), .. Record([0, 0, 0, 7, 0, 0, 0, 8])];

        await List(whole[..length]).Fail(2, "cut short", where);
        await scratch
            .Run(Repository.Example("list-deck"), "--set", $"tapes.4={scratch["x.tap"]}")
            .Fail(2, "cut short", where);
    }

    [Fact]
    public async Task Another_machine_s_tape_is_refused_for_a_run_with_its_offset()
    {
        await List([.. Record([0, 0, 0, 7]), .. Record([.. "HDR1 FROM ELSEWHERE "u8])]);

        await scratch
            .Run(Repository.Example("list-deck"), "--set", $"tapes.4={scratch["x.tap"]}")
            .Fail(2, "another kind of machine", "byte 12");
    }

    [Fact]
    public async Task A_column_binary_deck_goes_in_and_comes_out_and_a_text_deck_follows_it()
    {
        // A is punched 12-1, and 9 in the lowest row; row 12 is the highest bit of a column's two bytes, of which the
        // low one comes first.
        byte[] a = [0x00, 0x90, .. new byte[158]],
            nine = [0x10, 0x00, .. new byte[158]],
            b = [0x00, 0x88, .. new byte[158]];
        File.WriteAllBytes(scratch["first.cbn"], [.. a, .. nine]);
        var decks =
            $"reader.deck=[\"{scratch["first.cbn"].Replace('\\', '/')}\", \"{scratch.Write("second.txt", "B").Replace('\\', '/')}\"]";

        await scratch.Run(Repository.Example("night-shift"), "--set", decks, "--set", "punch.format=binary").Succeed();

        Assert.Equal([.. nine, .. a, .. b], File.ReadAllBytes(scratch["out/punch.cbn"]));
        Assert.Equal([.. a, .. nine], File.ReadAllBytes(scratch["first.cbn"]));
    }

    [Fact]
    public async Task A_reel_that_is_written_on_leaves_its_file_alone_and_an_output_is_never_an_input_overwritten()
    {
        await Scratch.Boss("tape", "from-text", scratch.Write("old.txt", "OLD CONTENT")).Succeed();
        var before = File.ReadAllBytes(scratch["old.tap"]);

        await scratch.Run(Repository.Example("list-deck"), "--set", $"tapes.2={scratch["old.tap"]}").Succeed();
        var written = await Scratch.Boss("tape", "to-text", scratch["out/tapes/unit02.tap"]).Succeed();

        Assert.Equal(before, File.ReadAllBytes(scratch["old.tap"]));
        Assert.Equal(File.ReadAllText(Repository.Example("list-deck", "deck.txt")), written.Out);
        await scratch
            .Run(Repository.Example("list-deck"), "--set", $"reader.deck={scratch["out/printer.txt"]}")
            .Fail(2, "would be overwritten");
        await Scratch.Boss("tape", "to-text", scratch["old.tap"], "--out", scratch["old.tap"]).Fail(2, "overwritten");
    }

    [Fact]
    public async Task An_output_folder_keeps_the_user_s_own_files_and_drops_an_earlier_run_s()
    {
        scratch.Write("out/notes.txt", "mine");
        await scratch.Run(Repository.Example("night-shift"), "--trace").Succeed();
        await scratch.Run(Repository.Example("hello")).Succeed();
        Assert.Equal(["mine"], scratch.Lines("out/notes.txt"));
        Assert.False(File.Exists(scratch["out/trace.json"]) || File.Exists(scratch["out/tapes/unit03.tap"]));

        scratch.Write("theirs/printer.txt", "also mine");
        await Scratch
            .Boss("run", Repository.Example("hello"), "--no-record", "--out", scratch["theirs"])
            .Fail(2, "printer.txt", "would be overwritten");
        Assert.Equal([scratch["theirs/printer.txt"]], Directory.GetFileSystemEntries(scratch["theirs"]));
    }

    [Fact]
    public async Task The_printer_s_and_the_punch_s_files_grow_while_the_run_goes_on()
    {
        // At this speed the run takes ten minutes, which outlasts all patience.
        using var interrupt = new CancellationTokenSource();
        var running = Scratch.Boss(
            [
                "run",
                Repository.Example("full-load"),
                "--no-record",
                "--out",
                scratch["out"],
                "--speed",
                "30",
                "--set",
                "vars.minutes=300",
            ],
            interrupt.Token
        );

        await Tools.Until(() =>
            new[] { "out/printer.txt", "out/punch.txt" }.All(file =>
                new FileInfo(scratch[file]) is { Exists: true, Length: > 0 }
            )
        );

        Assert.False(running.IsCompleted);
        await interrupt.CancelAsync();
        Assert.Equal(130, (await running).ExitCode);
    }

    [SkippableFact]
    public async Task SIMH_s_mtdump_counts_the_records_of_our_tapes()
    {
        Tools.Require(Tools.Find("mtdump") is not null, "SIMH's mtdump is not installed.");
        await scratch
            .Run(
                Repository.Example("list-deck"),
                "--set",
                $"reader.deck={scratch.Write("deck.txt", string.Join('\n', Decks.Numbered(25)))}"
            )
            .Succeed();

        var dumped = Tools.Run("mtdump", scratch["out/tapes/unit02.tap"]);

        // Ten cards of 20 words and a header make a block; then five; then the header that ends the file.
        Assert.Equal(
            ["804", "804", "404", "4"],
            Regex.Matches(dumped, @"record \d+, length = (\d+)").Select(match => match.Groups[1].Value)
        );
        Assert.Contains("End of physical tape", dumped);
    }

    [SkippableFact]
    public async Task A_tape_that_a_SIMH_machine_wrote_is_listed()
    {
        Tools.Require(Tools.Find("i1401") is not null, "SIMH's i1401 is not installed.");

        // A 1401 program: write the five characters at 100 on unit 1 twice, write a tape mark, and halt.
        (int At, string Text)[] core =
        [
            (1, "M%U1100W"),
            (9, "M%U1100W"),
            (17, "U%U1M"),
            (22, "."),
            (23, "."),
            (100, "HELLO"),
        ];
        string[] deposits =
        [
            .. core.SelectMany(part =>
                part.Text.Select(
                    (character, i) => $"d {part.At + i} {Convert.ToString(Bcd(character) | (i == 0 ? 0x40 : 0), 8)}"
                )
            ),
        ];
        Tools.Run(
            "i1401",
            scratch.Write(
                "write.sim",
                string.Join(
                    '\n',
                    [.. deposits, "d 105 177", $"att mt1 {scratch["1401.tap"]}", "go 1", "det all", "quit", ""]
                )
            )
        );

        var result = await Scratch.Boss("tape", "list", scratch["1401.tap"]).Succeed();

        Assert.Matches(
            @"1 +0 +5 +another machine's data\n +2 +14 +5 +another machine's data\n +28 +0 +a tape mark\n2 records, 1 tape mark",
            result.Out
        );

        static int Bcd(char character) =>
            " 1234567890#@:>{^/STUVWXYZ|,%~\\\"-JKLMNOPQR!$*];_&ABCDEFGHI?.)[<}".IndexOf(character);
    }

    private static byte[] Record(byte[] data, bool bad = false)
    {
        byte[] length = [(byte)data.Length, 0, 0, bad ? (byte)0x80 : (byte)0];
        return [.. length, .. data, .. new byte[data.Length % 2], .. length];
    }

    private Task<CommandResult> List(byte[] tape)
    {
        File.WriteAllBytes(scratch["x.tap"], tape);
        return Scratch.Boss("tape", "list", scratch["x.tap"]);
    }
}
