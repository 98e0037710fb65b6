using System.Text;

namespace BossActors.Tests;

/// <summary>
/// A deck is known by what it holds. Its cards are punched here from the table of the 80-column code.
/// </summary>
public sealed class DeckFormTests : IDisposable
{
    private const int Seeds = 300;

    private static readonly string[] Names =
    [
        "deck.txt",
        "deck.cbn",
        "DECK.BIN",
        "deck.crd",
        "deck.dck",
        "deck.tap",
        "deck",
    ];
    private static readonly string[] LineEnds = ["\n", "\r\n", "\r"];

    private static readonly Encoding[] Encodings =
    [
        Encoding.Latin1,
        Encoding.UTF8,
        new UTF8Encoding(false),
        Encoding.Unicode,
        Encoding.BigEndianUnicode,
        new UnicodeEncoding(bigEndian: false, byteOrderMark: false),
        new UnicodeEncoding(bigEndian: true, byteOrderMark: false),
        Encoding.UTF32,
        new UTF32Encoding(bigEndian: true, byteOrderMark: true),
    ];

    /// <summary>
    /// Besides the whole alphabet, the few characters whose bytes or holes look most like another form's.
    /// </summary>
    private static readonly string[] Alphabets =
    [
        Decks.Alphabet,
        "0123456789",
        "0",
        "0 @P",
        "0JKLMNSTUV/-!",
        "8Y",
        "ABC&",
    ];

    private readonly Scratch scratch = new();

    public static TheoryData<string, byte[]> ForeignFiles =>
        new()
        {
            { "EBCDIC", [0xD9, 0xC5, 0xC4, .. Enumerable.Repeat((byte)0x40, 157)] },
            { "7-track", [0x84, 0x40, 0x02, .. Enumerable.Repeat((byte)0x40, 157)] },
            { "7-track", [0xF1, 0x72, .. Enumerable.Repeat((byte)0x50, 78)] },
            { "high byte first", [.. Punch(["ABC"]).Chunk(2).SelectMany(Enumerable.Reverse)] },
            { "high byte first", [.. Punch(["12345".PadRight(80, '0')]).Chunk(2).SelectMany(Enumerable.Reverse)] },
            { "low 12 bits", [0x01, 0x09, .. new byte[158]] },
            { "no line ends", Encoding.ASCII.GetBytes("ONE".PadRight(80) + "TWO".PadRight(80)) },
            { "zero bytes, the first in line 2", [.. "ONE\nT\0WO\nTHREE\n"u8] },
            { "gzip", [0x1F, 0x8B, 8, 0, 1, 2] },
            { "Rich Text", Encoding.ASCII.GetBytes("{\\rtf1\\ansi ONE\\par}") },
            { "a tape", [4, 0, 0, 0, 0, 0, 0, 7, 4, 0, 0, 0] },
            { "card 2 ends at column 40", Punch([new('1', 80), new('2', 80)])[..240] },
            { "card 2, column 3: this seems to be a damaged", [.. Punch(["ABC"]), 0, 0, 0, 0, 1, .. new byte[155]] },
            { "control characters", [.. Enumerable.Range(0, 999).Select(i => (byte)(1 + (i * 37 % 255)))] },
        };

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Random_decks_in_every_form_and_under_any_name_give_the_same_cards()
    {
        for (var seed = 0; seed < Seeds; seed++)
        {
            var random = new Random(seed);
            var cards = RandomCards(random);
            var punched = Punch(cards);
            foreach (var file in Encodings.Select(encoding => Save(cards, encoding, random)).Append(punched))
            {
                var name = Pick(random, Names);
                Assert.True(
                    punched.SequenceEqual(Read(name, file).ToArray()),
                    $"seed {seed}, {Convert.ToHexString(file)}"
                );
            }
        }
    }

    [Fact]
    public void Random_holes_are_column_binary_under_any_name()
    {
        for (var seed = 0; seed < Seeds; seed++)
        {
            var random = new Random(seed);
            var columns = Enumerable.Range(0, 80 * random.Next(1, 4)).Select(_ => random.Next(1, 4096) << 4);
            byte[] file = [.. columns.SelectMany(LowByteFirst)];

            Assert.Equal(file, Read(Pick(random, Names), file).ToArray());
        }
    }

    [Theory, MemberData(nameof(ForeignFiles))]
    public void A_file_of_another_kind_is_refused_with_what_it_seems_to_be(string kind, byte[] file)
    {
        foreach (var name in Names)
            Assert.Contains(kind, Assert.Throws<InputException>(() => Read(name, file)).Message);
    }

    [Theory]
    [InlineData("ONE\n\fTWO\n", "ONE|TWO")]
    [InlineData("\f\fONE\n\f\nTWO\f\n\f", "ONE||TWO")]
    [InlineData("ONE\f  TWO\n\f\tTHREE", "ONE|  TWO|        THREE")]
    [InlineData("ONE\u0085TWO\u2028THREE\n", "ONE|TWO|THREE")]
    public void A_new_page_starts_a_card_and_takes_no_column(string text, string cards) =>
        Assert.Equal(Punch(cards.Split('|')), Read("pages.txt", Encoding.UTF8.GetBytes(text)).ToArray());

    [Fact]
    public void An_empty_file_is_a_deck_of_no_cards_with_a_warning()
    {
        List<string> warnings = [];

        Assert.Equal(0, DeckFile.Read("lost.txt", [], new(strict: false, warnings.Add)).Length);
        Assert.Equal(["lost.txt: the file is empty"], warnings);
    }

    [Fact]
    public async Task A_label_after_a_form_feed_is_in_column_1()
    {
        var source = scratch.Write(
            "paged.utm",
            "        USE  3\nSTART   J    LAST\n\fLAST    SLJ  EOJ\n        END  START\n"
        );

        await Scratch.Boss("asm", source).Succeed();
    }

    [Theory]
    [InlineData(80, 20)]
    [InlineData(128, 32)]
    public void Media_that_are_made_as_they_are_read_have_the_chunks_of_those_made_at_once(int columns, int itemWords)
    {
        foreach (var count in new[] { 1, 256, 409, 410, 509, 510, 511, 809, 810, 811, 2048 })
        {
            var lines = Decks.Random(count, count);
            lines[0] = "A".PadLeft(columns);
            var file = Encoding.ASCII.GetBytes(string.Concat(lines.Select(line => line + '\n')));

            AssertSameChunks(DataTape.Of(lines, itemWords), MediaReader.TapeOfText("t.txt", file, Strict()));
            if (columns == 80)
                AssertSameChunks(DeckFile.Of(Punch(lines).Chunk(160)), Read("d.txt", file));
        }
    }

    [Theory]
    [InlineData("reader.deck")]
    [InlineData("tapes.4")]
    public void A_deck_of_short_lines_takes_less_than_ten_times_its_size(string key)
    {
        // Made all at once, these would be 320 MB of cards, or 160 MB of tape.
        const int Lines = 2_000_000,
            Constant = 48 << 20;
        var deck = scratch.Write("big.txt", string.Concat(Enumerable.Range(0, Lines).Select(i => $"{i % 997 % 10}\n")));
        string[] run = ["run", Repository.Example("hello"), "--set", $"{key}={deck}", "--set", "operator=wait 1s"];

        foreach (var arguments in new[] { run, ["rerun", "last", "--from", "start"] })
        {
            var start = scratch.StartInfo(arguments);
            start.Environment["DOTNET_GCHeapHardLimit"] = $"{(10 * 2 * Lines) + Constant:X}";
            Tools.Run(start);
        }
    }

    [Fact]
    public async Task A_card_that_cannot_be_translated_is_named_with_its_column()
    {
        var deck = Punch(["1", "2", "3", "4", "5", "6"]);
        deck[(3 * 160) + 3] = 0b1011_0000;
        File.WriteAllBytes(scratch["holes.cbn"], deck);

        await scratch
            .Run(Repository.Example("list-deck"), "--set", $"reader.deck={scratch["holes.cbn"]}")
            .Fail(1, "holes.cbn: card 4, column 2 is punched 12-0-1");
    }

    [Fact]
    public async Task A_column_binary_deck_is_not_put_on_tape_as_text()
    {
        File.WriteAllBytes(scratch["deck"], Punch([new('0', 80)]));

        await Scratch.Boss("tape", "from-text", scratch["deck"]).Fail(2, "column-binary deck");
        await Scratch.Boss("tape", "list", scratch["deck"]).Fail(2, "column-binary deck");
    }

    [Theory]
    [InlineData("text", "punch.txt")]
    [InlineData("binary", "punch.cbn")]
    public async Task What_was_punched_and_printed_reads_back_as_it_was_written(string format, string punched)
    {
        string[] cards = [new('0', 80), new('1', 80), new('8', 80)];
        var deck = scratch.Write("deck.txt", string.Join('\n', cards));

        await scratch
            .Run(Repository.Example("night-shift"), "--set", $"reader.deck={deck}", "--set", $"punch.format={format}")
            .Succeed();

        Assert.Equal(Punch(cards), Read("renamed", File.ReadAllBytes(scratch[$"out/{punched}"])).ToArray());
        Assert.Equal(Punch(cards), Read("renamed", File.ReadAllBytes(scratch["out/printer.txt"])).ToArray());
    }

    [Theory]
    [InlineData("text", true)]
    [InlineData("binary", false)]
    public async Task Holes_that_the_punch_s_file_cannot_keep_get_a_warning(string format, bool warns)
    {
        // An untranslated word is two columns, so the second word laces columns 3 and 4.
        var program = scratch.Write(
            "hello.utm",
            """
            DUMP   01 DUMP
                    USE  3
            START   LA   8,(0300000+IMAGE)
                    SLJ  PCRQ
                    NOP
            CHECK   LA   8,(0300000+IMAGE)
                    SLJ  PCVF
                    J    START
                    J    CHECK
                    SLJ  EOJ
                    ALIGN 0100
            IMAGE   + 0
                    + 077777777
                    RES  38
                    END  START
            """
        );
        var scenario = scratch.Write(
            "lace.conf",
            $"""
            programs = ["{Path.GetFileName(program)}"]
            punch.format = {format}
            operator.file = script.txt
            """
        );
        scratch.Write(
            "script.txt",
            "press CLEAR REWIND LOAD RUN\nexpect WHATS NEXT\ntype RS KILL 0 CALL HELLO 2\nexpect WHATS NEXT\n"
        );

        var result = await scratch.Run(scenario).Succeed();

        Assert.Equal(warns, result.Error.Contains("punch.txt: card 1, column 3 has holes that are no character"));
    }

    private static CardText Strict() => new(strict: true, warning => Assert.Fail(warning));

    private static Medium Read(string name, byte[] file) => DeckFile.Read(name, file, Strict());

    private static T Pick<T>(Random random, T[] choices) => choices[random.Next(choices.Length)];

    private static void AssertSameChunks(Medium expected, Medium actual)
    {
        Assert.Equal(expected.Chunks.Select(chunk => chunk.Length), actual.Chunks.Select(chunk => chunk.Length));
        Assert.Equal(expected.Chunks.Select(chunk => chunk.Name), actual.Chunks.Select(chunk => chunk.Name));
    }

    private static string[] RandomCards(Random random)
    {
        // Full cards have no blank column, and 80 short lines make a file as long as whole binary cards.
        var alphabet = Pick(random, Alphabets);
        var width = Pick(random, [1, 79, 80, 80, -1]);
        var count = Pick(random, [1, 2, 3, 80, random.Next(1, 20)]);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => new string(random.GetItems(alphabet.AsSpan(), width > 0 ? width : random.Next(81)))),
        ];
    }

    private static byte[] Save(string[] cards, Encoding encoding, Random random)
    {
        var end = Pick(random, LineEnds);
        var text = string.Concat(cards.Select(card => (random.Next(30) == 0 ? "\f" : "") + card + end));
        if (random.Next(4) == 0)
            text = text.ToLowerInvariant();
        if (random.Next(6) == 0)
            text = text.Replace(' ', '\u00A0');
        if (random.Next(6) == 0)
            text += '\u001A';
        else if (random.Next(4) == 0 && cards is [_, .., { Length: > 0 }])
            text = text[..^end.Length];
        return [.. encoding.Preamble, .. encoding.GetBytes(text)];
    }

    private static byte[] Punch(string[] cards) =>
        [.. cards.SelectMany(card => card.PadRight(80)).Select(Holes).SelectMany(LowByteFirst)];

    private static byte[] LowByteFirst(int column) => [(byte)column, (byte)(column >> 8)];

    private static int Holes(char character)
    {
        // Each line is a zone: none, 12, 11 and 0. Along it go no digit, the digits 1 to 9, and then 8 with 2 to 7.
        string[] zones = [" 123456789+#@:>'", "&ABCDEFGHI_.{[<=", "-JKLMNOPQR_$*];^", "0/STUVWXYZ~,%(\\)"];
        static int Row(int fromTop) => 0x8000 >> fromTop;
        if (character is '?' or '!')
            return Row(character == '?' ? 0 : 1) | Row(2);

        var zone = Array.FindIndex(zones, line => line.Contains(character));
        var place = zones[zone].IndexOf(character);
        var digits =
            place == 0 ? 0
            : place <= 9 ? Row(2 + place)
            : Row(2 + 8) | Row(2 + place - 8);
        return (zone == 0 ? 0 : Row(zone - 1)) | digits;
    }
}
