namespace BossActors.Tests;

[Trait("Suite", "Long")]
public sealed class LessonPageTests : IDisposable
{
    private readonly Scratch scratch = new();

    public static TheoryData<string> Lessons => [.. Names];

    private static IEnumerable<string> Names =>
        Repository.ExampleNames.Where(name => name.StartsWith("lessons/", StringComparison.Ordinal));

    public void Dispose() => scratch.Dispose();

    [Theory, MemberData(nameof(Lessons))]
    public void A_lesson_s_commands_print_what_its_page_shows_and_its_copy_has_the_picture(string lesson)
    {
        var page = new DocPage($"examples/{lesson}/README.md");

        page.Follow(scratch.Folder);

        Assert.Contains(page.Blocks, block => block.Language == "text");
        Assert.Equal(
            File.ReadAllBytes(Assert.Single(page.LinkedFiles)),
            File.ReadAllBytes(scratch[$"{Path.GetFileName(lesson)}/timeline.png"])
        );
    }

    [Fact]
    public void The_index_links_to_every_lesson() =>
        Assert.Equal(
            Names.Select(lesson => Path.GetFullPath(Repository.Example(lesson, "README.md"))),
            new DocPage("docs/lessons.md")
                .LinkedFiles.Where(file => file.EndsWith("README.md", StringComparison.Ordinal))
                .Order(StringComparer.Ordinal)
        );
}
