using System.Text.RegularExpressions;

namespace BossActors.Tests;

public sealed class WatchTests : IDisposable
{
    private readonly Seat seat = new();

    private List<string> Watched => seat.Stops.FindAll(stop => stop.StartsWith("Watchpoint", StringComparison.Ordinal));

    public void Dispose() => seat.Dispose();

    [Fact]
    public async Task The_store_that_loses_an_update_is_named_although_it_stores_an_equal_value()
    {
        // Both programs pay in 5, and BONUS is let in just before TELLER's store.
        foreach (var file in new[] { "scenario.conf", "teller.utm", "bonus.utm" })
        {
            var text = File.ReadAllText(Repository.Example("lessons/lost-update", file));
            seat.Scratch.Write(file, text.Replace("(:100)", "(:5)", StringComparison.Ordinal));
        }

        string[] stores =
        [
            "BONUS stored BALANCE with SA 8,BALANCE (bonus.utm:18); the word changed from +14641463 (:1000) to +14641470 (:1005)",
            "TELLER stored BALANCE with SA 8,BALANCE (teller.utm:14); the word stayed +14641470 (:1005)",
        ];
        await seat.Follow(
            seat.Scratch.Folder,
            "hold printer\nbreak teller:store\ncontinue\ndelete all\nwatch balance\ndeliver printer\ncontinue\ncontinue\ndelete all\nwait 1s"
        );
        var live = Watched;
        await seat.Sit("goto end\nwatch balance\nrun back\nrun back", maker => maker.Open("last"));

        Assert.Collection(live, stop => Assert.Contains(stores[0], stop), stop => Assert.Contains(stores[1], stop));
        Assert.Collection(Watched, stop => Assert.Contains(stores[1], stop), stop => Assert.Contains(stores[0], stop));
        Assert.Equal(live.Select(Seat.InstantOf).Reverse(), Watched.Select(Seat.InstantOf));
    }

    [SkippableFact]
    public async Task In_the_outside_sample_of_a_lost_update_the_last_store_is_the_principal_program_s()
    {
        var scenario = Path.Combine(Repository.Root, "..", "shared", "races", "lost-update", "forced.conf");
        Skip.IfNot(File.Exists(scenario), "The outside sample of a lost update is not in ../shared/races.");

        await seat.Follow(scenario, "break report\ncontinue\ndelete all\nwatch count\nrun back\nrun back");

        Assert.Collection(
            Watched,
            stop => Assert.Matches(@"MAIN stored COUNT .*main.utm:14.* stayed .*\(:1\)", stop),
            stop => Assert.Matches(@"SIDE stored COUNT .*side.utm:15.* from .*\(:0\) to .*\(:1\)", stop)
        );
    }

    [Fact]
    public async Task Running_back_from_just_after_a_store_finds_that_store()
    {
        await Debug(
            $"break {Nest.At("leave inner")} if item == 2\ncontinue\ndelete all\nwatch total\nrun back\nrun back"
        );

        Assert.Collection(
            Watched,
            stop => Assert.Contains("(1) to +00000003 (3)", stop),
            stop => Assert.Contains("(0) to +00000001 (1)", stop)
        );
    }

    [Fact]
    public async Task A_read_watch_sees_operands_and_the_words_that_an_indirect_address_goes_through()
    {
        await Debug($"watch read total\nwatch read pointer if item == last\ncontinue\ncontinue\ncontinue\ncontinue");

        var inInner = $"NEST read TOTAL with LA 8,TOTAL ({Nest.At("in inner")}); the word is";
        Assert.Collection(
            Watched,
            stop => Assert.Contains($"{inInner} +00000000 (0)", stop),
            stop => Assert.Contains($"{inInner} +00000001 (1)", stop),
            stop => Assert.Contains($"{inInner} +00000003 (3)", stop)
        );
        Assert.Matches(
            $@"^Watchpoint 2: NEST read POINTER with LA 4,\*POINTER .*\nWatchpoint 1: NEST read TOTAL .*{Nest.At("the pointer")}.*\(6\)",
            seat.Said[^1]
        );
    }

    [Fact]
    public async Task A_watch_for_changes_passes_over_the_loader_s_and_the_program_s_equal_stores()
    {
        // SLJ OUTER leaves the same return address each time.
        await Debug(
            "watch outer\ncontinue\ncontinue\ncontinue\ngoto start\ndelete all\nwatch change outer\ncontinue\ncontinue"
        );

        Assert.Equal(
            [false, true, true, false],
            Watched.Select(stop => stop.Contains("stayed", StringComparison.Ordinal))
        );
        Assert.Equal(Seat.InstantOf(Watched[0]), Seat.InstantOf(Watched[3]));
    }

    [Fact]
    public async Task Equates_and_ranges_are_places()
    {
        await Debug(
            "break start\ncontinue\nwatch spare\nwatch second\ncontinue\ncontinue\ndelete all\nwatch table..table+2\nrun back\nrun back"
        );

        Assert.Contains("NEST stored SPARE with SA 4,SPARE", Watched[0]);
        Assert.Matches(@"NEST stored SECOND with SA 12,TABLE\+1 .* to \+00000006", Watched[1]);
        Assert.Equal("error: no breakpoint was reached before this", seat.Said[^1]);
    }

    [Fact]
    public async Task A_register_watch_names_the_instruction_that_changed_it()
    {
        await Debug("break start\ncontinue\nwatch X1\ncontinue\ncontinue\nrun back");

        var step = $"NEST changed X1 with IX 1,(1) ({Nest.At("AGAIN   IX")})";
        Assert.Collection(
            Watched,
            stop => Assert.Contains($"{step} from 0 (00) to 1 (01)", stop),
            stop => Assert.Contains($"{step} from 1 (01) to 2 (02)", stop),
            stop => Assert.Equal(Watched[0], stop)
        );
    }

    [Theory]
    [InlineData("watch 1", "tape0 channel stored 1;")]
    [InlineData("watch 24 if cc > 01000", "interrupt stored 24;")]
    [InlineData("watch tcd", "stored TCD")]
    public async Task A_stop_for_another_s_store_is_the_same_state_either_way(string watch, string who)
    {
        await seat.Follow(
            "hello",
            $"{watch}\ncontinue\nregisters\nexamine 0 64\ndelete all\nstep 3\n{watch}\nrun back\nregisters\nexamine 0 64"
        );

        Assert.Contains(who, Watched[0]);
        Assert.Single(Watched.Select(Seat.InstantOf).Distinct());
        Assert.Single(seat.Said.Where(said => said.StartsWith("CC ", StringComparison.Ordinal)).Distinct());
        Assert.Single(seat.Said.Where(said => Regex.IsMatch(said, "^. 00000 ")).Distinct());
    }

    [Theory]
    [InlineData("hello", "watch access line..line+31 if x1 < 0\nwatch ar8 if 0\nbreak hello.utm:23 if x1 == 0")]
    [InlineData("tasks", "watch access 0..777 if 0\nwatch ar8 if 0")]
    public async Task Watching_does_not_change_the_digest(string example, string watches)
    {
        var plain = await seat.Follow(example, "wait 15s");
        var watched = await seat.Follow(example, $"{watches}\nwait 15s");

        Assert.Equal(plain.Digest, watched.Digest);
    }

    private Task<Summary> Debug(string lines) => seat.Follow(Nest.WriteIn(seat.Scratch), lines);
}
