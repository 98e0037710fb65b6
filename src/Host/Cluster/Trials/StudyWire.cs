using BossActors.Host.Recording;
using BossActors.Host.Scenarios;
using BossActors.Host.Study;
using Google.Protobuf;

namespace BossActors.Host.Cluster;

/// <summary>
/// Carries the scenario of a study to a node, with all its files. There their names are only labels: the node never
/// looks at its disk.
/// </summary>
internal sealed class StudyWire
{
    private readonly Dictionary<string, MemoryStream> files = [];

    /// <param name="jitter">That of the study's search, if it has one.</param>
    public static IEnumerable<Parcel> Pack(ScenarioSource source, double? jitter = null)
    {
        foreach (var (name, content) in source.Files.All)
        {
            foreach (var piece in Medium.Of(content).Chunks.Select(chunk => chunk.Bytes).DefaultIfEmpty())
                yield return new()
                {
                    Input = new() { Name = name, Piece = UnsafeByteOperations.UnsafeWrap(piece) },
                };
        }

        var study = new StudyParcel { Scenario = source.Path };
        foreach (var set in source.Overrides)
            study.Overrides.Add(new Assignment { Text = set.Assignment, Generation = set.Generation });
        if (jitter is not null)
            study.Jitter = jitter.Value;
        yield return new() { Study = study };
    }

    /// <summary>
    /// Refuses a trial that would load code. Home asks so as to say so early, and a node asks because it trusts nobody
    /// with that.
    /// </summary>
    public static void RequireNoAssembly(ScenarioSource source, Trial trial)
    {
        if (TrialRunner.SourceOf(source, trial).Settings()["dispatch.assembly"] is { Text.Length: > 0 } assembly)
            throw assembly.Error(
                "a node never loads code from a peer, so a policy of your own cannot be studied with --join; leave --join out"
            );
    }

    public void Keep(InputParcel input)
    {
        if (!files.TryGetValue(input.Name, out var file))
            files[input.Name] = file = new();
        file.Write(input.Piece.Span);
    }

    public ScenarioSource Unpack(StudyParcel study)
    {
        var inputs = new InputFiles(
            diskGeneration: null,
            files.Select(file => KeyValuePair.Create(file.Key, file.Value.ToArray()))
        );
        files.Clear();
        return new(study.Scenario, [.. study.Overrides.Select(set => new Override(set.Text, set.Generation))], inputs);
    }
}
