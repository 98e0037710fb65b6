using BossActors.Host.Live;
using BossActors.Host.Scenarios;

namespace BossActors.Host.DebugAdapter;

/// <summary>The arguments of <c>launch</c>, checked.</summary>
internal sealed record Launch(string? Scenario, string? Run, string? Program, List<string> Set)
{
    public string? Store { get; private init; }

    public string? Out { get; private init; }

    /// <summary>The folder that other paths start from.</summary>
    public string? Folder { get; private init; }

    /// <summary>Whether an exported run may bring a .NET assembly.</summary>
    public bool TrustsCode { get; private init; }

    public bool StopsOnEntry { get; private init; }

    public bool StopsAtEnd { get; private init; }

    /// <summary>Whether the user has asked only to run it.</summary>
    public bool NoDebug { get; private init; }

    public static Launch From(Fields arguments, Conventions conventions)
    {
        var noDebug = arguments.Flag("noDebug") == true;
        var launch = new Launch(PathIn("scenario"), PathIn("run"), PathIn("program"), arguments.Texts("set") ?? [])
        {
            Store = PathIn("store"),
            Out = PathIn("out"),
            Folder = PathIn("cwd"),
            TrustsCode = arguments.Flag("trustCode") == true,
            StopsOnEntry = arguments.Flag("stopOnEntry") == true && !noDebug,
            StopsAtEnd = arguments.Flag("stopAtEnd") == true && !noDebug,
            NoDebug = noDebug,
        };
        return launch switch
        {
            { Scenario: null, Run: null, Program: null } => throw new InputException(
                "launch needs one of 'scenario', 'program' and 'run'"
            ),
            { Run: not null } and ({ Scenario: not null } or { Program: not null } or { Set.Count: > 0 }) =>
                throw new InputException(
                    "'run' opens a run as it was recorded, so it goes with no 'scenario', 'program' or 'set'"
                ),
            { Scenario: not null, Program: not null } => throw new InputException(
                "'program' finds its own scenario, so it goes with no 'scenario'"
            ),
            _ => launch,
        };

        string? PathIn(string name) => arguments.FilledIn(name) is { } path ? conventions.PathFromClient(path) : null;
    }

    /// <summary>Makes its folder the current one, so that the paths in console lines start there too.</summary>
    public void EnterFolder()
    {
        if (Folder is null)
            return;
        if (!Directory.Exists(Folder))
            throw new InputException(new Place(Folder), "'cwd' names no folder");
        Directory.SetCurrentDirectory(Folder);
    }

    /// <summary>Null for a recorded run.</summary>
    public ScenarioSource? Source() =>
        Scenario is not null ? SessionFactory.SourceOf(Scenario, Set)
        : Program is not null ? ProgramScenario.For(Program, Set)
        : null;
}
