namespace BossActors.Tests;

public sealed class OpeningTimeTests : IDisposable
{
    private readonly Seat seat = new();

    public void Dispose() => seat.Dispose();

    [Fact]
    public async Task The_command_of_a_finding_opens_paused_at_the_load_and_so_does_its_recording()
    {
        var found = await Scratch
            .Boss("explore", Repository.Example("lessons/lost-update"), "--out", seat.Scratch["hunt"])
            .Fail(1);
        var time = found.Out.Split("--script --at ")[1].Split(' ')[0];
        var finding = seat.Scratch["hunt/finding-1.conf"];
        var stop = $@" at {Duration.Instant(Duration.Parse(time).Value)}\n.*teller.utm:12: LA";

        Assert.Matches($"BONUS 77.*\nPaused{stop}", seat.Pipe("", finding, "--script", "--at", time));

        await Scratch.Boss("run", finding, "--store", seat.Store, "--out", seat.Scratch["out"]).Fail(1);
        Assert.Matches($"Moved{stop}", seat.Pipe("", "--run", "last", "--at", time));
    }

    [Fact]
    public async Task A_served_run_opens_at_the_next_boundary_whatever_the_speed()
    {
        await using var served = await Served.Start(
            "lost-update",
            "--script",
            "--at",
            "2105493us",
            "--speed",
            "0.0001"
        );

        await served.UntilShown("notices", "Paused at 0:00:02.105494");
    }

    [Theory]
    [InlineData("--script", "hello", "--at", "1s")]
    [InlineData("a scenario", "--script", "--at", "1s")]
    [InlineData("'soon' is not a time", "hello", "--script", "--at", "soon")]
    public async Task A_time_that_cannot_be_gone_to_is_refused_before_anything_is_stored(
        string message,
        params string[] flags
    )
    {
        await Scratch.Boss(["serve", .. flags, "--store", seat.Store]).Fail(2, "--at", message);

        Assert.False(File.Exists(seat.Store));
    }
}
