namespace BossActors.Tests;

/// <summary>How places and formulas are written, and how core is listed.</summary>
public sealed class PlaceTests : IDisposable
{
    private readonly Seat seat = new();

    public void Dispose() => seat.Dispose();

    [Fact]
    public async Task A_breakpoint_on_a_line_without_an_instruction_moves_to_the_next()
    {
        await Debug(
            $"break nest.utm:1\nbreak NEST:{Nest.Line("OUTER   +")}\nbreak nest/nest.utm:{Nest.Line("in inner")}\nbreak\ncontinue"
        );

        Assert.Equal(
            $"  1  break {Nest.At("START   LX")}\n  2  break {Nest.At("in outer")}\n  3  break {Nest.At("in inner")}",
            seat.Said[3]
        );
        Assert.Equal(Nest.At("START   LX"), Seat.LineOf(seat.Stops.Single()));
    }

    [Theory]
    [InlineData("x1 == 2", 2)]
    [InlineData("AR8 > 3", 3)]
    [InlineData("total = 1 and item != 1", 2)]
    [InlineData("item == 9 || (total + item >= 06)", 3)]
    [InlineData("[pointer] == last && price == :250 && name == 'NEST'", 3)]
    public async Task A_condition_picks_the_turn_going_either_way(string condition, int turn)
    {
        var place = Nest.At("store total");
        await Debug(
            $"break {place} if {condition}\ncontinue\nprint item\ndelete 1\nbreak EOJ\ncontinue\nbreak {place} if {condition}\nrun back"
        );

        Assert.Contains(seat.Said, said => said.StartsWith($"ITEM is {turn} ", StringComparison.Ordinal));
        Assert.Equal(Seat.InstantOf(seat.Stops[0]), Seat.InstantOf(seat.Stops[2]));
    }

    [Fact]
    public async Task A_breakpoint_on_a_segment_s_line_stops_only_in_that_segment()
    {
        seat.Scratch.Write(
            "parts.utm",
            """
                    USE  3
            START   J    SHARED
            DONE    SLJ  EOJ
            SHARED  LA   8,DONE
                    J    DONE
                    SEG  OTHER,SHARED
                    ORIG SHARED
                    LA   4,DONE
                    J    DONE
                    END  START
            """
        );

        await seat.Follow(
            seat.Scratch.Write("parts.conf", "programs = [parts.utm]"),
            "break parts.utm:8\nbreak parts.utm:4\ncontinue"
        );

        Assert.StartsWith("Breakpoint 2 at", seat.Stops.Single());
    }

    [Fact]
    public async Task Formulas_read_words_as_the_assembler_writes_them()
    {
        (string Formula, string Value)[] cases =
        [
            ("total", "6  +00000006  '   3'"),
            ("price", ":250  +14632603"),
            ("price + :50", ":300"),
            ("price > :249", "true"),
            ("item+1", "6  "),
            ("item + 1", "4 (04)"),
            ("x1+1", "4 (04)"),
            ("last", "3 (03)"),
            ("second", "6  "),
            ("nest:spare", "6  "),
            ("&spare", "120 (0170)"),
            ("[0170] - -4", "10 (012)"),
            ("&second - &table", "1 (01)"),
            ("name == 'NE'", "false"),
        ];
        await Debug($"break EOJ\ncontinue\n{string.Join('\n', cases.Select(each => $"print {each.Formula}"))}");

        var said = seat.Said[^cases.Length..];
        Assert.All(cases, (each, i) =>
            Assert.StartsWith($"{each.Formula.ToUpperInvariant()} is {each.Value}", said[i])
        );
    }

    [Fact]
    public async Task A_bad_place_or_formula_is_explained_and_sets_nothing()
    {
        (string Line, string Cause)[] bad =
        [
            ("break nets.utm:6", "no program of this run comes from 'nets.utm'; did you mean 'nest.utm'"),
            ("break other/nest.utm:6", "NEST comes from"),
            ("break nest.utm:0", "lines are numbered from 1"),
            ($"break {Nest.At("ITEM    +")}", "nest.utm has no instruction at or after line"),
            ("break nest.utm:99999999999", "is not an octal address"),
            ("break start if", "a value is missing"),
            ("break start if totl > 1", "'TOTL' is not a register, or a name in a program; did you mean 'TOTAL'"),
            ("break start if (x1 > 1", "a ')' is missing"),
            ("break start if x1 > 1 2", "unexpected '2'"),
            ("break start if x1 > 09", "'09' is not a number"),
            ("break start if name == 'LONGER'", "at most four"),
            ($"break start if {new string('(', 5000)}", "at most 500 characters"),
            ("break 77777+1", "outside core"),
            ("watch total..item", "ends before it starts"),
            ("watch total..spare", "must be in one program"),
            ("watch read x1", "a register is watched only for changes"),
            ("watch register x16", "not one of the registers"),
            ("watch reed total", "did you mean 'read'"),
            ("watch cardtape:write", "is the number 98304, which is not an address"),
            ("examine total", "'total' is in NEST, which is not in core"),
            ("print total", "not in core"),
            ("print [-1]", "not in core"),
            ("print", "write print FORMULA"),
            ("step out", "nothing to step out of"),
            ("next 3", "is not understood"),
        ];
        await Debug($"{string.Join('\n', bad.Select(each => each.Line))}\nbreak");

        Assert.All(bad, (each, i) => Assert.Contains(each.Cause, seat.Said[i]));
        Assert.All(seat.Said[..bad.Length], said => Assert.StartsWith("error: ", said));
        Assert.Equal("There are no breakpoints.", seat.Said[bad.Length]);
    }

    [Fact]
    public async Task Reserved_words_and_the_supervisor_s_tables_are_listed_as_data()
    {
        await Debug("break EOJ\ncontinue\nexamine table 3\nexamine spare 2");

        Assert.Collection(
            seat.Said[^2].Split('\n').Concat(seat.Said[^1].Split('\n')),
            line => Assert.EndsWith("TABLE   RES  3", line),
            line => Assert.Matches($@"{Nest.At("RES")} +SECOND  \+ 6$", line),
            line => Assert.Matches($@"{Nest.At("RES")} +\+ 0$", line),
            line => Assert.Matches(@"^  00170 .* SPARE   \+ 6$", line),
            line => Assert.Matches(@"^  00171 .* \+ 0$", line)
        );
    }

    [Fact]
    public async Task An_equate_moves_with_a_symbiont_only_if_it_is_one_of_its_addresses()
    {
        await seat.Follow(
            "lessons/lost-update",
            "break bonus:base\ncontinue\nprint &base == cc\nprint &balance\nexamine open 1"
        );

        Assert.Equal("bonus.utm:9", Seat.LineOf(seat.Stops[0]));
        Assert.Equal(["&BASE == CC is true", "&BALANCE is 121 (0171)"], seat.Said[^3..^1]);
        Assert.StartsWith("  00170", seat.Said[^1]);
    }

    [Fact]
    public async Task A_recording_of_the_first_release_has_lines_equates_and_backtraces()
    {
        await seat.Boss("import", Path.Combine(Repository.Root, "tests", "Recording", "Fixtures", "format-1.bossrun"));

        await seat.Sit("break hello.utm:23\ncontinue\nprint empty\nbt\nwatch line\ncontinue", maker =>
            maker.Open("last")
        );

        Assert.Equal("hello.utm:23", Seat.LineOf(seat.Stops[0]));
        Assert.Contains("EMPTY is 32 (040)", seat.Said);
        Assert.Contains(seat.Said, said => said.StartsWith("HELLO: running", StringComparison.Ordinal));
        Assert.Contains("HELLO stored LINE with SA 15,3,2", seat.Stops[1]);
    }

    private Task<Summary> Debug(string lines) => seat.Follow(Nest.WriteIn(seat.Scratch), lines);
}
