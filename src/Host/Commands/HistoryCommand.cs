using System.CommandLine;
using BossActors.Host.Common;
using BossActors.Host.Engine;
using BossActors.Host.Study;
using CsvHelper;

namespace BossActors.Host.Commands;

/// <summary><c>boss history</c>.</summary>
internal sealed class HistoryCommand(Terminal terminal, CancellationToken interrupted)
{
    private const string Subject = "accesses";
    private const int MostLast = 100_000;

    private readonly InquiryFlags flags = new(terminal, interrupted);
    private readonly Option<string> window = InquiryFlags.WindowOption();
    private readonly Argument<string> place = new("PLACE")
    {
        Description = "A label, PROGRAM:LABEL or an octal address, with +N if wanted; or FIRST-LAST",
    };
    private readonly Option<bool> reads = new("--reads") { Description = "Lists the reads too" };
    private readonly Option<int?> last = new("--last")
    {
        Description = "Lists only the last so many, and searches back no further",
        HelpName = "N",
    };
    private readonly Option<string> output = new("--out")
    {
        Description = "A CSV file to write, in place of the list",
        HelpName = "FILE",
    };

    public Command Create()
    {
        var command = Cli.Define(
            "history",
            "Lists every store to a word of a recorded run: when, what, and by whom.",
            "history last COUNT --reads --window ..90s --last 5",
            [flags.Run, place, reads, window, last, output, .. flags.Options]
        );
        command.SetAction((parsed, _) => flags.Ask(parsed, Subject, inquiry => Answer(inquiry, parsed)));
        return command;
    }

    private async Task Answer(Inquiry inquiry, ParseResult parsed)
    {
        var within = RunFlags.ReadWindow(parsed.GetValue(window)) ?? Window.Whole;
        var wanted = parsed.GetValue(last);
        if (wanted is < 1 or > MostLast)
            throw new InputException($"--last must be from 1 to {MostLast:N0}");
        inquiry.Check(within, Subject);
        var path = parsed.GetValue(output);
        if (path is not null)
            new TableFileGuard(Subject, string.Join(',', HistoryText.Columns)).Check(path, inquiry.Run);

        var row = inquiry.Row(parsed.GetRequiredValue(place));
        var history = new HistorySearch(inquiry.Past, inquiry.Pool, row, parsed.GetValue(reads))
        {
            Progress = time => inquiry.ShowProgress(time),
        };
        var accesses = wanted is { } count ? Last(history, count, within) : history.All(within, interrupted);
        var found = path is null ? await List(accesses) : await Write(accesses, path);
        var what = $"{(parsed.GetValue(reads) ? "Reads and stores of" : "Stores to")} {parsed.GetValue(place)}";
        if (path != Inquiry.StandardOutput)
            terminal.Line($"{what} in run {inquiry.Run.Id}: {found:N0}{(path is null ? "" : $" in {path}")}");
    }

    private async IAsyncEnumerable<WordAccess> Last(HistorySearch history, int count, Window within)
    {
        foreach (var access in await history.Last(count, within, interrupted))
            yield return access;
    }

    private async Task<long> List(IAsyncEnumerable<WordAccess> accesses)
    {
        var count = 0L;
        await foreach (var access in accesses)
        {
            if (count++ == 0)
                terminal.Line(HistoryText.Heading);
            terminal.Line(HistoryText.Line(access));
        }

        return count;
    }

    private static async Task<long> Write(IAsyncEnumerable<WordAccess> accesses, string path)
    {
        var count = 0L;
        using var file = new WholeFile(path);
        using (var csv = CsvWriter.Create(file.Stream, new() { NewLine = "\n" }))
        {
            csv.WriteRecord((string[])[.. HistoryText.Columns]);
            await foreach (var access in accesses)
            {
                csv.WriteRecord(HistoryText.Cells(access));
                count++;
            }
        }

        file.Finish();
        return count;
    }
}
