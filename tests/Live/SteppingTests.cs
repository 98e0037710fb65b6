namespace BossActors.Tests;

/// <summary>Steps over and out, and the backtrace that they go by.</summary>
public sealed class SteppingTests : IDisposable
{
    private const string LostUpdate = "lessons/lost-update",
        InBonus = "hold printer\nbreak teller:store\ncontinue\ndelete all\ndeliver printer\n";

    private readonly Seat seat = new();

    private IEnumerable<string> Lines => seat.Stops.Select(Seat.LineOf);

    public void Dispose() => seat.Dispose();

    [Theory]
    [InlineData("call outer", "step", "in outer")]
    [InlineData("call outer", "next", "after outer")]
    [InlineData("call inner", "step over", "leave outer")]
    [InlineData("leave inner", "next", "leave outer")]
    [InlineData("in inner", "finish", "leave outer")]
    [InlineData("in outer", "step out", "after outer")]
    [InlineData("after outer", "step back", "leave outer")]
    [InlineData("after outer", "step back over", "call outer")]
    [InlineData("leave outer", "step back over", "call inner")]
    [InlineData("store total", "step back out", "call inner")]
    public async Task A_step_ends_where_the_source_says(string from, string step, string to)
    {
        await Debug($"break {Nest.At(from)}\ncontinue\ndelete all\n{step}");

        Assert.Equal([Nest.At(from), Nest.At(to)], Lines);
    }

    [Fact]
    public async Task A_step_over_stops_at_a_breakpoint_within_and_at_the_program_s_end()
    {
        await Debug(
            $"break {Nest.At("call outer")}\nbreak {Nest.At("in inner")}\ncontinue\nnext\ndelete all\nbreak EOJ\ncontinue\nstep out\nnext"
        );

        Assert.Equal([Nest.At("call outer"), Nest.At("in inner"), Nest.At("EOJ")], Lines.Take(3));
        Assert.Contains(seat.Said, said =>
            said.StartsWith("error: there is nothing to step out of: NEST", StringComparison.Ordinal)
        );
        Assert.StartsWith("NEST has ended", seat.Stops[^1]);
    }

    [Fact]
    public async Task The_backtrace_has_each_call_whichever_way_the_instant_is_reached()
    {
        await Debug($"break {Nest.At("store total")}\ncontinue\nbacktrace\ncontinue\nrun back\nbt");
        var live = seat.Said.FindAll(IsBacktrace);
        await seat.Sit($"break {Nest.At("store total")}\ncontinue\nbacktrace", maker => maker.Open("last"));

        Assert.Collection(
            live[0].Split('\n'),
            line => Assert.Equal("NEST: running", line),
            line => Assert.Matches($@"^  at .* NEST:INNER\+3 +{Nest.At("store total")}", line),
            line => Assert.Matches($@"^  called from .* NEST:OUTER\+2 +{Nest.At("call inner")}", line),
            line => Assert.Matches($@"^  called from .* NEST:AGAIN\+2 +{Nest.At("call outer")}", line)
        );
        Assert.Equal([live[0], live[0]], [live[1], seat.Said[^1]]);

        static bool IsBacktrace(string said) => said.StartsWith("NEST: ", StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_backtrace_says_who_interrupted_whom_and_a_step_out_goes_back_to_them()
    {
        await seat.Follow(LostUpdate, $"{InBonus}step\nbacktrace\nstep out\nstep out\nbacktrace");

        var traces = seat.Said.FindAll(said => said.Contains(": running\n", StringComparison.Ordinal));
        Assert.Matches(
            @"^BONUS: running\n  at .*BONUS:ENTRY .*\n  called from .*bonus.utm:14: .*\nTELLER: interrupted by BONUS\n  at .*TELLER:STORE .*$",
            traces[0]
        );
        Assert.Equal(["teller.utm:14", "bonus.utm:27", "bonus.utm:16", "teller.utm:14"], Lines);
        Assert.Matches(
            @"^TELLER: running\n.*\nBONUS: released\n  at .*BONUS:ENTRY .*\n  called from .*BONUS:REST .*$",
            traces[1]
        );
    }

    [Fact]
    public async Task A_step_over_stays_in_its_program_when_an_interrupt_comes()
    {
        await seat.Follow(
            LostUpdate,
            "break teller.utm:10\ncontinue\ndelete all\nnext\nnext\nnext\nnext\nnext\nbt\nstep back over\nprint balance"
        );

        // BONUS's line is printed, and its 5 paid in, during one of the two calls of WORK.
        Assert.Equal([10, 12, 13, 14, 16, 17, 16], Lines.Select(line => int.Parse(line["teller.utm:".Length..], null)));
        Assert.Contains(seat.Said, said => said.Contains("BONUS:REST", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_symbiont_s_release_is_stepped_over_however_long_it_lasts()
    {
        await seat.Follow(LostUpdate, "hold printer\nbreak bonus.utm:14\ncontinue\nnext\ndeliver printer\nwait 1s");

        Assert.Contains(seat.Said, said => said.StartsWith("The step is not over yet", StringComparison.Ordinal));
        Assert.Equal(["bonus.utm:14", "bonus.utm:16"], Lines);
    }

    [Fact]
    public async Task A_stop_loop_can_be_stopped_at_and_stepped_back_from()
    {
        await seat.Follow(
            LostUpdate,
            "break teller.utm:24\ncontinue\nstep back over\nnext\ndelete all\nwait 1s\nbreak teller.utm:24\nrun back"
        );

        Assert.Contains("J    $", seat.Stops[0]);
        Assert.Equal(["teller.utm:24", "teller.utm:21", "teller.utm:24", "teller.utm:24"], Lines);
        Assert.Equal(Seat.InstantOf(seat.Stops[0]), Seat.InstantOf(seat.Stops[3]));
    }

    [Fact]
    public async Task Tasks_are_in_the_backtrace_under_their_own_names()
    {
        await seat.Follow("tasks", "break sensor\ncontinue\nbacktrace");

        Assert.StartsWith("sensor: running\n", seat.Said[^1]);
        Assert.Contains("\nbatch: ready\n", seat.Said[^1]);
    }

    [Fact]
    public async Task With_no_overheads_a_breakpoint_on_a_task_s_call_stops_in_each_period()
    {
        await seat.Follow(
            "tasks",
            "wait 15s\nbreak sensor\ncontinue\ncontinue\ncontinue\ncontinue\ncontinue\nrun back",
            "dispatch.overheads=off"
        );

        // The task arrives every 50 ms, and is the most urgent. By now nobody else wants its lock.
        var times = seat.Stops.ConvertAll(stop => Duration.Parse(Seat.InstantOf(stop)));
        Assert.All(seat.Stops, stop => Assert.StartsWith("Breakpoint 1, just after its call", stop));
        Assert.Equal(4 * 50 * Duration.Millisecond, times[4] - times[0]);
        Assert.Equal(seat.Stops[3], seat.Stops[5]);
    }

    private Task<Summary> Debug(string lines) => seat.Follow(Nest.WriteIn(seat.Scratch), lines);
}
