namespace BossActors.Tests;

public sealed class PaperWriterTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly Scenario scenario = Scenario.Read(ScenarioSource.FromDisk(Repository.Example("full-load"), []));

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task The_listing_grows_with_the_run_and_is_cut_when_the_run_goes_back()
    {
        using var folder = new OutputFolder(scratch["out"], RunFiles.NamesFor(byHand: false), []);
        using var first = new Simulation(Bench.Actors, scenario, null);
        var printed = Listen(first);
        var writer = new PaperWriter(folder, first);
        Assert.Empty(Listing());

        await first.RunThrough(60 * Duration.Second);
        var checkpoint = await first.Save();
        var early = printed.ToArray();
        for (var second = 70; second <= 240; second += 10)
        {
            await writer.Follow(first);
            await first.RunThrough(second * Duration.Second);
        }

        await writer.CatchUp(first);
        Assert.InRange(printed.Count, Chunk.Full + 1, int.MaxValue);
        Assert.Equal(printed, Listing());

        using var again = new Simulation(Bench.Actors, scenario, checkpoint);
        await writer.CatchUp(again);
        Assert.Equal(early, Listing());

        await again.RunThrough(240 * Duration.Second);
        await writer.CatchUp(again);
        Assert.Equal(printed, Listing());
    }

    private static List<byte> Listen(Simulation simulation)
    {
        List<byte> printed = [];
        simulation.Events.Wrote += output => printed.AddRange(output.Paper == Paper.Printer ? output.Bytes.Span : []);
        return printed;
    }

    private byte[] Listing()
    {
        using var file = File.Open(scratch["out/printer.txt"], FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        var bytes = new byte[file.Length];
        file.ReadExactly(bytes);
        return bytes;
    }
}
