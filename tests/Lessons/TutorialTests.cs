namespace BossActors.Tests;

public sealed class TutorialTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task The_tutorial_leads_from_an_empty_folder_to_a_symbiont_that_punches_while_the_principal_program_prints()
    {
        new DocPage("docs/tutorial.md").Follow(scratch.Folder);

        Assert.Equal(
            Enumerable.Range(1, 20).Select(number => $"TICKET    {number:000000}"),
            scratch.Lines("out/punch.txt")
        );
        Assert.Equal(
            Enumerable
                .Repeat(scratch.Lines("first/deck.txt"), 100)
                .SelectMany(deck => deck)
                .Select(card => card.ToUpperInvariant()),
            scratch.Lines("out/printer.txt").Select(line => line.TrimStart('\f'))
        );

        // The page ends by inviting this change.
        scratch.Write("first/tickets.utm", File.ReadAllText(scratch["first/tickets.utm"]).Replace("J    LATER", "NOP"));
        Assert.Contains(
            "a buffer is touched while a channel owns it",
            (
                await Scratch
                    .Boss("explore", scratch["first"], "--tries", "50", "--seeds", "5", "--out", scratch["hunt"])
                    .Fail(1)
            ).Out
        );
    }
}
