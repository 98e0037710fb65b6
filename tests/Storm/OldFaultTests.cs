using Xunit.Abstractions;

namespace BossActors.Tests.Storm;

/// <summary>The storm can find faults: it finds those that model 1 is known to have.</summary>
public sealed class OldFaultTests(ITestOutputHelper output)
{
    public static TheoryData<string> Names => [.. OldFault.All.Select(fault => fault.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task The_storm_finds_under_model_1_that(string name)
    {
        await using var old = new Stage(Model.First);
        await using var present = new Stage(Model.Present);

        var found = await OldFault.All.Single(fault => fault.Name == name).Find(old);

        Assert.NotNull(found);
        output.WriteLine($"Night {found.Night.Seed}: {found.Verdict}");
        Assert.Null((await present.Play(found.Night)).Verdict);
    }
}
