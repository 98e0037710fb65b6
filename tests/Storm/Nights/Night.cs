namespace BossActors.Tests.Storm;

/// <summary>The plan of one night: the work to do, what goes wrong, and the operator's habits and whims.</summary>
internal sealed record Night
{
    public required int Seed { get; init; }

    public required Tempo Tempo { get; init; }

    /// <summary>The programs on the system tape, whether or not they are called.</summary>
    public required ImmutableArray<CopyJob> Jobs { get; init; }

    /// <summary>The names of the jobs and symbionts that the operator means to call, in order.</summary>
    public required ImmutableArray<string> Calls { get; init; }

    public required DataReel PrintReel { get; init; }

    public required DataReel PunchReel { get; init; }

    /// <summary>The cards for CARDTAPE. The first deck is in the hopper, and each DONE brings the next.</summary>
    public required ImmutableArray<ImmutableArray<string>> Decks { get; init; }

    /// <summary>Whether the night starts with a program from the card loader. Its deck is then the only one.</summary>
    public required bool StartsFromCards { get; init; }

    /// <summary>Entries of the scenario's <c>faults</c>.</summary>
    public required ImmutableArray<string> Faults { get; init; }

    public required ImmutableArray<Whim> Whims { get; init; }

    /// <summary>The first answers to DEFINE FILE. When they are used up, the operator gives the right ones.</summary>
    public required ImmutableArray<int> StrayEntries { get; init; }

    /// <summary>Whether the operator calls a symbiont while a job runs, or waits for its end.</summary>
    public required bool CallsBesideJobs { get; init; }

    /// <summary>Whether the operator puts a unit back on line as soon as SUCO mentions it.</summary>
    public required bool PutsUnitsBack { get; init; }

    /// <summary>If given, the operator starts the closing drill after so many lines, or at a long silence.</summary>
    public required int? WalksOutAtLine { get; init; }

    /// <summary>What the operator types when a job has been stopped for a lost block.</summary>
    public required string AnswerToLoss { get; init; }

    public IEnumerable<DataReel> GivenReels => [PrintReel, PunchReel, .. Jobs.SelectMany(job => job.InputReels)];
}

/// <summary>How quick the machine and the people are.</summary>
/// <param name="Reaction">How long the typewriter must be quiet before the operator answers it.</param>
internal sealed record Tempo(int CharactersPerSecond, Micros TapeGap, Micros Handling, Micros Reaction)
{
    /// <summary>A silence that no healthy work explains. It allows for two passes of the system tape.</summary>
    public Micros Patience => (2 * Handling) + (150 * TapeGap) + (15 * Duration.Second);
}

/// <summary>Something that the operator does unasked, a while after a line that matches the cue.</summary>
/// <param name="Skips">How many such lines go by first.</param>
/// <param name="Lines">Lines of a script, which may hold the blanks below.</param>
internal sealed record Whim(string Cue, int Skips, Micros Delay, ImmutableArray<string> Lines)
{
    /// <summary>Stands for the unit that the typewriter named last.</summary>
    public const string Unit = "{unit}";

    /// <summary>Stands for the first address of the job that was loaded last.</summary>
    public const string Mark = "{mark}";

    /// <summary>Stands for a line that obeys the last MOUNT message, whether or not the attendant has.</summary>
    public const string Mount = "{mount}";
}

/// <summary>A standard symbiont, and the file entry that the night sets aside for it.</summary>
internal sealed record Symbiont(string Name, string Device, int Channel, int Entry)
{
    public static readonly Symbiont Reader = new("CARDTAPE", "reader", 5, 10);
    public static readonly Symbiont Punch = new("TAPEPNCH", "punch", 6, 12);
    public static readonly Symbiont Printer = new("TAPEPRNT", "printer", 7, 11);
    public static readonly ImmutableArray<Symbiont> All = [Reader, Punch, Printer];

    public string Call => $"RS KILL 0 CALL {Name} {Channel}";

    public string Kill => $"RS KILL {Channel} CALL 0";

    public string Go => $"S{Channel} GO";

    public static Symbiont Named(string name) => All.FirstOrDefault(symbiont => symbiont.Name == name);

    /// <summary>What the symbiont says in a line, or null if the line is not its own.</summary>
    public string Says(string line) =>
        line.StartsWith($"{Channel:00} {Name} ", StringComparison.Ordinal) ? line[(Name.Length + 4)..] : null;

    public bool IsKilledIn(string line) => line.StartsWith($"{Name} KILLED", StringComparison.Ordinal);
}
