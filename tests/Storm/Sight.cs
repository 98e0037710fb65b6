namespace BossActors.Tests.Storm;

/// <summary>Something that a storm must often get to, if its passing is to mean anything.</summary>
/// <param name="Pattern">A line that the machine types when it has happened.</param>
/// <param name="Floor">The least share of nights, in percent.</param>
internal sealed record Sight(string Name, string Pattern, double Floor)
{
    public static readonly ImmutableArray<Sight> All =
    [
        new("a finished job", "^EOJ JOB", 80),
        new("a finished chain", "^EOJ JOB[23]", 35),
        new("a third output reel", @"^POST NEW\d-03", 15),
        new("a restart", "RERUN FROM POINT", 12),
        new("cards on tape", "CARDTAPE DONE", 20),
        new("a printed reel", "TAPEPRNT DONE", 20),
        new("a punched reel", "TAPEPNCH DONE", 20),
        new("a paper fault", "CHECK (READER|PUNCH|PRINTER)", 12),
        new("a give-up", "GIVEN UP", 10),
        new("a reel changed in mid-file", "REEL CHANGED", 0.2),
        new("a refused restart", "REFUSED .* (GONE|OVERWRITTEN|NOT AVAILABLE)|NOT RESTARTED", 1),
        new("a refused entry", "FILE REFUSED", 5),
        new("a refused call", "NOT FOUND|REFUSED IS", 10),
        new("a unit off line", "OFF-LINE", 2),
        new("a deck from the loader", "^SUM RIGHT", 3),
    ];
}
