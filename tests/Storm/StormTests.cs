using Xunit.Abstractions;

namespace BossActors.Tests.Storm;

public sealed class StormTests(ITestOutputHelper output)
{
    private const int QuickNights = 120;

    private static int ModelAsked => Number("BOSS_NIGHT_MODEL") ?? Model.Present;

    private static string Folder =>
        Environment.GetEnvironmentVariable("BOSS_NIGHT_FOLDER") ?? Path.Combine(Path.GetTempPath(), "boss-storm");

    [Fact]
    public async Task No_night_loses_a_record_in_silence_or_locks_the_console()
    {
        var nights = Number("BOSS_NIGHTS") ?? QuickNights;

        var report = await StormReport.Of(Enumerable.Range(Number("BOSS_FIRST_NIGHT") ?? 1, nights), ModelAsked);

        output.WriteLine(await report.Describe(Folder));
        Assert.False(report.HasFailures, "Some nights failed. The test's output has their scenarios.");
        if (nights >= QuickNights)
            Assert.Empty(report.TooRare);
    }

    /// <summary>With BOSS_NIGHT set, this keeps that night's folder.</summary>
    [Fact]
    public async Task A_night_written_to_a_folder_is_the_same_under_boss_run()
    {
        using var scratch = new Scratch();
        await using var stage = new Stage(Model.Present);
        var asked = Number("BOSS_NIGHT");
        int[] seeds = asked is { } one ? [one] : [1, 2];
        foreach (var seed in seeds)
        {
            var played = await stage.Play(seed);
            var folder = Path.Combine(asked is null ? scratch.Folder : Folder, $"whole-{seed}");
            var scenario = StormReport.Keep(played, folder);
            output.WriteLine(scenario);

            var result = await scratch.Run(scenario);

            Assert.True(result.ExitCode == 0, result.Error);
            var typed = scratch.Lines("out/typewriter.log").Select(line => line.Trim()).Where(line => line.Length > 0);
            Assert.Equal(played.Evidence.Log.Select(line => line.Text), typed.Take(played.Evidence.Log.Length));
            Assert.Equal(played.Evidence.AtEnd.Punched, scratch.Lines("out/punch.txt"));
        }
    }

    private static int? Number(string variable) =>
        Environment.GetEnvironmentVariable(variable) is { Length: > 0 } text
            ? int.Parse(text, System.Globalization.CultureInfo.InvariantCulture)
            : null;
}
