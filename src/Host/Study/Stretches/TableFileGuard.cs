using System.Text.RegularExpressions;
using BossActors.Host.Common;
using BossActors.Host.Recording;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Study;

/// <summary>Lets a table replace an earlier one of its kind or an empty file, and nothing else.</summary>
/// <param name="kind">What its rows are.</param>
/// <param name="signature">How every such table begins.</param>
internal sealed partial class TableFileGuard(string kind, string signature)
{
    public void Check(string path, RecordedRun run)
    {
        OutputFile.RequireUsableName(path);
        if (Objection(path, run) is { } objection)
            throw new InputException(new Place(path), $"{objection}; choose another --out");
    }

    private string? Objection(string path, RecordedRun run)
    {
        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
            return "this is a folder, not a file";
        if (BelongsToStore(RealPath.Of(path)))
            return "a store needs this name for a file of its own";
        if (File.Exists(path) && InputsOf(run).Any(input => MayBe(input, path)))
            return $"run {run.Id} has this file as an input, and it would be overwritten";
        return IsReplaceable(path) ? null : $"this file is not a table of {kind}, and would be overwritten";
    }

    /// <summary>SQLite's log and a run's lock stand beside the store, and may be empty or not yet there.</summary>
    private static bool BelongsToStore(string path) =>
        Companion().Match(path) is { Success: true } companion && File.Exists(companion.Groups["store"].Value);

    private static IEnumerable<string> InputsOf(RecordedRun run) =>
        run.Started.Inputs.Concat(run.Acts.SelectMany(act => act.Files)).Select(file => InputFiles.PathIn(file.Path));

    /// <summary>A recording does not say from which folder its paths start, so the file's name is enough.</summary>
    private static bool MayBe(string input, string path) =>
        Path.GetFileName(input) == Path.GetFileName(RealPath.Of(path)) || RealPath.AreSameFile(input, path);

    private bool IsReplaceable(string path)
    {
        if (RealPath.Length(path) == 0)
            return true;
        using var file = File.OpenRead(path);
        var head = new byte[signature.Length];
        file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        return System.Text.Ascii.Equals(head, signature);
    }

    [GeneratedRegex(@"^(?<store>.+)-(wal|shm|journal|[^-]+\.lock)$")]
    private static partial Regex Companion();
}
