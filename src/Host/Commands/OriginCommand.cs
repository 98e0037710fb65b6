using System.CommandLine;
using BossActors.Host.Common;
using BossActors.Host.Engine;
using BossActors.Host.Study;

namespace BossActors.Host.Commands;

/// <summary><c>boss origin</c>.</summary>
internal sealed class OriginCommand(Terminal terminal, CancellationToken interrupted)
{
    private readonly InquiryFlags flags = new(terminal, interrupted);
    private readonly Argument<string> place = new("PLACE")
    {
        Description =
            "A word or words as for history, a register such as AR8, or printer:LINE, printer:LINE:FIRST-LAST or printer=TEXT; the same for punch and typewriter",
    };
    private readonly Option<string> at = new("--at")
    {
        Description = "For a word or a register, the time or the checkpoint to start from; by default the end",
        HelpName = "TIME",
    };
    private readonly Option<int> top = new("--top")
    {
        Description = "For how many of the origins to show every step",
        HelpName = "N",
        DefaultValueFactory = _ => 1,
    };

    public Command Create()
    {
        var command = Cli.Define(
            "origin",
            "Follows a value of a recorded run back to the cards, reels and constants that it came from.",
            "origin last printer:12:1-8",
            [flags.Run, place, at, top, .. flags.Options]
        );
        command.SetAction((parsed, _) => flags.Ask(parsed, "values", inquiry => Answer(inquiry, parsed)));
        return command;
    }

    private async Task Answer(Inquiry inquiry, ParseResult parsed)
    {
        var asked = parsed.GetRequiredValue(place);
        if (parsed.GetValue(top) < 0)
            throw new InputException("--top must be 0 or more");
        if (parsed.GetValue(at) is not null && PaperPlace.IsMeantBy(asked))
            throw new InputException($"--at is for a word or a register; '{asked}' has a time of its own");

        await using var actors = new OwnedActors();
        var search = new OriginSearch(inquiry.Past, inquiry.Pool, actors.System, interrupted)
        {
            Progress = time => inquiry.ShowProgress(time),
        };
        var answer = await search.Ask(asked, Instant(inquiry, parsed.GetValue(at)), inquiry.Row);
        terminal.Lines(new OriginText(answer).Lines(parsed.GetValue(top)).Select(line => line.Text));
    }

    private static Micros Instant(Inquiry inquiry, string? when)
    {
        if (when is null)
            return inquiry.Past.End;
        if (Duration.Parse(when) is { } time)
            return inquiry.Run.Within(time);
        return when is [>= '0' and <= '9' or '-', ..]
            ? throw new InputException($"--at: '{when}' is not a time such as 90s, 20m or 0:01:30.250")
            : inquiry.Run.Checkpoint(when).Time;
    }
}
