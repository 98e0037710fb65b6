using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using BossActors.Host.Common;
using BossActors.Host.Engine;
using BossActors.Host.Live;
using BossActors.Host.Reports;
using BossActors.Host.Scenarios;
using Microsoft.AspNetCore.Http;

namespace BossActors.Host.Web;

/// <summary>
/// What the machine room's page can ask for. Every answer comes from the program's resources or from the run in memory,
/// never from a path.
/// </summary>
internal sealed class WebRoutes(SessionHolder sessions)
{
    public const string PlainText = "text/plain; charset=utf-8";
    private const string Json = "application/json",
        ImportMap = $$$"""{"imports":{"{{{Pages.Prefix}}}":"./{{{Pages.Prefix}}}"}}""";
    private const int ListedWords = 24;

    /// <summary>How much the timeline shows until the user chooses.</summary>
    private const Micros UsualSpan = 10 * Duration.Second;

    public static readonly string Policy =
        $"default-src 'none'; script-src 'self' 'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(ImportMap)))}'; "
        + "style-src 'self' 'unsafe-inline'; connect-src 'self'; img-src data:; frame-ancestors 'none'; base-uri 'none'; form-action 'none'";

    /// <summary>A request for the state waits this long for a change, and then gets it anyway.</summary>
    private static readonly TimeSpan LongestPoll = TimeSpan.FromSeconds(10);

    private static readonly List<string> Modules = Pages.ModulesOf("room.js");

    /// <returns>False if there is no such route.</returns>
    public async Task<bool> Answer(string route, HttpContext context)
    {
        string Query(string name) => context.Request.Query[name].ToString();

        // The page refreshes its panels unasked, and such a request can always meet the end of the run.
        async Task<T?> Glance<T>(Func<LiveSession, Task<T>> look)
            where T : class => context.Request.Query.ContainsKey("if-any") ? await LookIfAny(look) : await Look(look);
        (string Type, byte[] Content)? answer = (context.Request.Method, route.Split('/', 2)) switch
        {
            ("GET", [""]) => (
                "text/html; charset=utf-8",
                Encoding.UTF8.GetBytes(
                    Resources.Text("Pages/room.html").Replace("IMPORT-MAP", ImportMap, StringComparison.Ordinal)
                )
            ),
            ("GET", ["boss", "style.css" or "room.css"]) => (
                "text/css",
                Resources.Bytes($"Pages/{route[Pages.Prefix.Length..]}")
            ),
            ("GET", ["boss", var module]) when Modules.Contains(module) => (
                "text/javascript",
                Resources.Bytes(Pages.PathOf(module))
            ),
            ("GET", ["state"]) => AsJson(await State(Query("after"), context.RequestAborted)),
            ("GET", ["choices"]) => AsJson(await sessions.Choices()),
            ("GET", ["core"]) => AsJson(
                await Glance(session =>
                    Task.FromResult(
                        PageFrame.Debugging(session, Query("at") is { Length: > 0 } at ? at : null, ListedWords)
                    )
                )
            ),
            ("GET", ["history"]) => AsJson(
                await Look(session =>
                    HistoryPanel.History(session, Query("at"), context.Request.Query.ContainsKey("reads"))
                )
            ),
            ("GET", ["origin"]) => AsJson(await Look(session => HistoryPanel.Origin(session, Query("at")))),
            ("POST", ["give-up"]) => GiveUp(),
            ("GET", ["timeline"]) => await Glance(Timeline) is { } timeline ? (Json, timeline) : AsJson(null),
            ("GET", ["program"]) => (PlainText, await Look(session => Task.FromResult(Source(session, Query("name"))))),
            ("GET", ["output.zip"]) => ("application/zip", Zip(await Look(Output))),
            ("GET", ["output", var name]) => await Look(session => Paper(session, name)) is [var paper]
                ? (PlainText, paper)
                : null,
            ("POST", ["open"]) => await Open(
                Query("example"),
                Query("run"),
                context.Request.Query.ContainsKey("script")
            ),
            ("POST", ["command"]) => AsJson(
                new JsonObject { ["error"] = await Command(Query("line"), Query("file"), context) }
            ),
            _ => null,
        };
        if (answer is not var (type, content))
            return false;
        context.Response.ContentType = type;
        await context.Response.Body.WriteAsync(content, context.RequestAborted);
        return true;
    }

    private static (string, byte[]) AsJson(object? value) =>
        (Json, JsonSerializer.SerializeToUtf8Bytes(value, JsonSerializerOptions.Web));

    private static async Task<byte[]> Timeline(LiveSession session)
    {
        if (!session.IsRunning)
            await session.Travel.Retrace(UsualSpan);
        var view = session.Travel.View;
        var content = new MemoryStream();
        var summary = Summary.Of(session.Travel.RunId, view.Simulation, await view.Simulation.Save(), default);
        using (var json = new Utf8JsonWriter(content))
            new ReportData(view.Simulation, json).Write(
                summary,
                ReportDetail.Of(view.Recent, view.Simulation.Scenario)
            );
        return content.ToArray();
    }

    private static byte[] Source(LiveSession session, string name)
    {
        var program = session.Travel.Simulation.Operator.Programs.FirstOrDefault(known => known.Name == name)
            ?? throw new InputException($"the system tape has no program '{name}'");
        var lines = ProgramMap.Of(program, session.Travel.Scenario).Text;
        return Encoding.UTF8.GetBytes(string.Concat(lines.Select(line => $"{line}\n")));
    }

    private static async Task<byte[][]> Paper(LiveSession session, string name) =>
        [
            .. RunFiles
                .PaperFiles(await session.Travel.Simulation.Save(), session.Travel.Scenario.Devices.Punch.ColumnBinary)
                .Where(paper => paper.Name == name)
                .Select(paper => paper.Content.ToArray()),
        ];

    /// <summary>The files that the run would leave if it ended at the instant on show.</summary>
    private static async Task<List<(string Name, Medium Content)>> Output(LiveSession session)
    {
        var travel = session.Travel;
        var simulation = session.Travel.Simulation;
        var now = await simulation.Save();
        var closing = RunFiles.Closing(
            simulation,
            now,
            Summary.Of(travel.RunId, simulation, now, default),
            new(window: null, trace: false, warning => session.Say(warning))
        );
        return [.. RunFiles.PaperFiles(now, travel.Scenario.Devices.Punch.ColumnBinary), .. closing];
    }

    private static byte[] Zip(List<(string Name, Medium Content)> files)
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in files)
            {
                using var entry = zip.CreateEntry(name, CompressionLevel.Fastest).Open();
                content.CopyTo(entry);
            }
        }

        return bytes.ToArray();
    }

    private static InputException NoSession() => new("no run is going on");

    private (string, byte[]) GiveUp()
    {
        sessions.Session?.Searches.GiveUp();
        return AsJson(null);
    }

    private async Task<T> Look<T>(Func<LiveSession, Task<T>> look)
        where T : class => await LookIfAny(look) ?? throw NoSession();

    private async Task<T?> LookIfAny<T>(Func<LiveSession, Task<T>> look)
        where T : class => sessions.Session is { } session ? await session.Look(() => look(session)) : null;

    /// <summary>
    /// The page asks for each frame when it is ready for one, and each frame is whole, so no page can hold the run up
    /// or fall behind.
    /// </summary>
    private async Task<object?> State(string after, CancellationToken gone)
    {
        if (sessions.Session is not { } session)
            return null;
        if (long.TryParse(after, out var version))
            await session
                .ChangeFrom(version)
                .WaitAsync(LongestPoll, gone)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return await session.Look(() => PageFrame.Of(session));
    }

    private async Task<(string, byte[])> Open(string example, string run, bool followScript)
    {
        await sessions.Enter(async () =>
            run.Length > 0
                ? await sessions.Maker.Open(run)
                : await sessions.Maker.Start(Examples.Source(Examples.Find(example)), followScript)
        );
        return AsJson(null);
    }

    private async Task<string?> Command(string line, string file, HttpContext context)
    {
        if (line.Any(character => char.IsControl(character) && character != '\t'))
            throw new InputException("a command is one line of text");
        var upload = new InputFiles(diskGeneration: null);
        if (file.Length > 0)
        {
            if (
                file.Trim('.').Length == 0
                || file.Any(character => character is '/' or '\\' or ':' || char.IsControl(character))
            )
                throw new InputException("a file's name cannot have a folder in it");
            using var content = new MemoryStream();
            await context.Request.Body.CopyToAsync(content, context.RequestAborted);
            upload.Add(0, file, content.ToArray());
        }

        return await (sessions.Session ?? throw NoSession()).Submit(line, upload);
    }
}
