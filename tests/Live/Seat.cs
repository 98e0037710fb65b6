using System.Diagnostics;
using System.Text.RegularExpressions;

namespace BossActors.Tests;

/// <summary>Live sessions in this process, fed with lines as a pipe would feed them.</summary>
internal sealed class Seat : IDisposable
{
    public const string Boot = "press CLEAR REWIND LOAD RUN\nexpect WHATS NEXT\n",
        CallHello = "type RS KILL 0 CALL HELLO 2\n";

    public Scratch Scratch { get; } = new();

    public string Store => Scratch["runs.db"];

    /// <summary>What the last session said and typed.</summary>
    public List<string> Said { get; } = [];

    /// <summary>Those of its sayings that tell where the run has stopped.</summary>
    public List<string> Stops => Said.FindAll(said => Regex.IsMatch(said, @"^[^\n]* at \d:\d\d:\d\d\.\d{6}\n"));

    public static string InstantOf(string stop) => Regex.Match(stop, @"\d:\d\d:\d\d\.\d{6}").Value;

    /// <summary>The file and the line of the instruction that a stop is before.</summary>
    public static string LineOf(string stop) => Regex.Match(stop.Split('\n')[1], @"[\w-]+\.utm:\d+").Value;

    /// <summary>Enters lines beside a scenario's script.</summary>
    public Task<Summary> Follow(string scenario, string lines, params string[] set) =>
        Sit(lines, maker => maker.Start(SessionFactory.SourceOf(scenario, set), followScript: true));

    /// <param name="open">Null to operate the example <c>hello</c>.</param>
    public async Task<Summary> Sit(
        string lines,
        Func<SessionFactory, Task<LiveSession>> open = null,
        double? speed = null
    )
    {
        Said.Clear();
        using var store = Host.Recording.Store.Open(Store, create: true);
        await using var session = await (open ?? (maker => maker.Start(Examples.Source("hello"), followScript: false)))(
            new(store, Scratch["out"], speed, Piped: true, default)
        );
        session.Said += notice => Said.Add(notice.Code == ExitCode.Done ? notice.Text : $"error: {notice.Text}");
        session.Typed += line => Said.Add(line.Text);
        foreach (var line in $"{lines}\nquit".Split('\n'))
            await session.Submit(line);
        return await session.Run();
    }

    /// <summary>Pipes lines to <c>boss console</c> in a process of its own, and returns what it printed.</summary>
    public string Pipe(string lines, params string[] arguments)
    {
        var start = new ProcessStartInfo(
            "dotnet",
            [typeof(Cli).Assembly.Location, "console", .. arguments, "--store", Store]
        )
        {
            WorkingDirectory = Scratch.Folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        };
        using var process = Process.Start(start);
        process.StandardInput.Write(lines);
        process.StandardInput.Close();
        var printed = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return printed.ReplaceLineEndings("\n");
    }

    public Task<CommandResult> Boss(params string[] arguments) =>
        Scratch.Boss([.. arguments, "--store", Store]).Succeed();

    /// <summary>Both the recording and the saved script must give the run again.</summary>
    public async Task AssertRepeats(Summary summary, string example = "hello")
    {
        Assert.Contains("match.", (await Boss("replay", summary.Run, "--out", Scratch["replayed"])).Out);
        Assert.Equal(summary.Digest, Scratch.Summary("replayed").Digest);
        Assert.Equal(Scratch.Lines("out/by-hand.txt"), Scratch.Lines("replayed/by-hand.txt"));
        await Scratch
            .Boss(
                "run",
                Repository.Example(example),
                "--no-record",
                "--out",
                Scratch["scripted"],
                "--set",
                $"operator.file={Scratch["out/by-hand.txt"]}"
            )
            .Succeed();
        Assert.Equal(summary.Digest, Scratch.Summary("scripted").Digest);
    }

    public void Dispose() => Scratch.Dispose();
}
