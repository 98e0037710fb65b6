namespace BossActors.Tests;

public sealed class WorkloadPageTests
{
    [Fact]
    public void The_page_s_commands_print_what_it_shows()
    {
        using var scratch = new Scratch();

        new DocPage("docs/workloads.md").Follow(scratch.Folder);

        Assert.Equal(
            1200,
            scratch.Lines("out/tasks.csv").Count(row => row.StartsWith("sensor,", StringComparison.Ordinal))
        );
    }
}
