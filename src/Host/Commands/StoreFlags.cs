using System.CommandLine;
using BossActors.Host.Recording;

namespace BossActors.Host.Commands;

/// <summary>How a command names a store, and a run in it or in an exported file.</summary>
internal sealed class StoreFlags
{
    public const string Default = "boss.db",
        Variable = "BOSS_STORE";

    private readonly Option<bool> trust = new("--trust-code")
    {
        Description = "Accepts an exported run that brings a dispatch policy of its own, which is .NET code",
    };

    /// <param name="opensRuns">False for a command that only makes new runs, and so has nothing to trust.</param>
    public StoreFlags(bool opensRuns = true) =>
        Option = new("--store", opensRuns ? [trust] : [])
        {
            Description =
                $"A SQLite file or a PostgreSQL connection string; by default {Variable} from the environment, or {Default}",
            HelpName = "FILE|CONNECTION",
        };

    /// <summary><c>--store</c>, which brings <c>--trust-code</c> along.</summary>
    public LeadingOption Option { get; }

    public Argument<string> Run { get; } =
        new("RUN") { Description = $"A run's id or digest, the start of one, last, or a {RunArchive.Extension} file" };

    public string Address(ParseResult parsed) =>
        parsed.GetValue(Option)
        ?? (Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } set ? set : Default);

    public bool TrustsCode(ParseResult parsed) => parsed.GetValue(trust);

    /// <param name="create">
    /// Whether to make the store now. Otherwise it is not touched until a run is looked for in it or recorded.
    /// </param>
    public Store Open(ParseResult parsed, bool create = false) =>
        create ? Store.Open(Address(parsed), create) : Store.OnDemand(Address(parsed));

    public RecordedRun Find(ParseResult parsed, Store store) =>
        RecordedRun.Find(store, parsed.GetRequiredValue(Run), TrustsCode(parsed));
}
