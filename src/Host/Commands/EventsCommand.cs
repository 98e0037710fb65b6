using System.CommandLine;
using BossActors.Host.Common;
using BossActors.Host.Engine;
using BossActors.Host.Study;

namespace BossActors.Host.Commands;

/// <summary><c>boss events</c>.</summary>
internal static class EventsCommand
{
    private const string Subject = "events";

    public static Command Create(Terminal terminal, CancellationToken interrupted)
    {
        var output = new Option<string>("--out")
        {
            Description = "The CSV file to write",
            HelpName = "FILE",
            Required = true,
        };
        var window = InquiryFlags.WindowOption();
        var flags = new InquiryFlags(terminal, interrupted);
        var command = Cli.Define(
            "events",
            "Writes a run's requests, dispatches, functions, interrupts and switches as CSV.",
            "events last --out events.csv --window 1m..90s",
            [flags.Run, output, window, .. flags.Options]
        );
        command.SetAction(
            (parsed, _) =>
            {
                var wanted = RunFlags.ReadWindow(parsed.GetValue(window)) ?? Window.Whole;
                var path = parsed.GetRequiredValue(output);
                return flags.Ask(parsed, Subject, inquiry => Write(inquiry, wanted, path, terminal, interrupted));
            }
        );
        return command;
    }

    private static async Task Write(
        Inquiry inquiry,
        Window window,
        string path,
        Terminal terminal,
        CancellationToken interrupted
    )
    {
        inquiry.Check(window, Subject);
        new TableFileGuard(Subject, EventTable.Signature).Check(path, inquiry.Run);
        using var file = new WholeFile(path);
        var rows = await EventTable.Write(inquiry.Past, window, inquiry.Pool, file.Stream, Progress, interrupted);
        file.Finish();
        if (path != Inquiry.StandardOutput)
            terminal.Line($"Events of run {inquiry.Run.Id}: {rows:N0} in {path}");

        void Progress(Micros time, long count) => inquiry.ShowProgress(time, $"{count:N0} events");
    }
}
