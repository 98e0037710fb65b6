namespace BossActors.Tests.Storm;

/// <summary>A job ends with every item in its output once and in order, or the typewriter has said why not.</summary>
internal sealed class JobWitness(Night night, Evidence evidence) : IWitness
{
    /// <summary>The jobs whose last run ended with a whole output.</summary>
    private readonly HashSet<CopyJob> finished = [];

    /// <summary>For each rerun point, whether the job had been warned about by then.</summary>
    private readonly Dictionary<int, bool> warnedAtPoint = [];

    /// <summary>A blank reel that the operator puts up after POST has no sticker.</summary>
    private readonly bool stickersMayBeMissing = evidence.Script.Any(line => line.Contains(" blank"));

    /// <summary>What the operator has typed since the last kill. A call or a restart there comes after it.</summary>
    private readonly List<LogLine> typedSinceKill = [];

    /// <summary>For each job, the points that it has set since it was last loaded.</summary>
    private readonly Dictionary<CopyJob, HashSet<int>> pointsOfLastRun = [];

    /// <summary>The jobs that went back to a run before their last, whose reels have the same stickers.</summary>
    private readonly HashSet<CopyJob> inOlderRun = [];

    private CopyJob job;
    private bool isLoading;
    private bool running;

    /// <summary>Whether the operator's last word about the job was a kill, which may yet be waiting.</summary>
    private bool killAsked;

    /// <summary>Whether the typewriter has said that one of the job's files is not to be trusted.</summary>
    private bool warned;

    private bool MustBeRunning => running && !killAsked;

    public Verdict Read(LogLine line)
    {
        if (line.ByOperator)
        {
            typedSinceKill.Add(line);
            if (line.Text != "RS KILL 2 CALL 0")
                return null;
            killAsked = true;
            typedSinceKill.Clear();
        }
        else if (line.Find(Patterns.JobLoaded) is { } name)
        {
            Load(name);
        }
        else if (line.Text == "EOJ SUCO" && MustBeRunning)
        {
            return new(Wrong.JobVanished, $"{job.Name} was running");
        }
        else if (job is not null)
        {
            return Follow(line);
        }

        return null;
    }

    public Verdict AtClosing() => MustBeRunning && !warned ? new(Wrong.JobStalled, $"{job.Name} never ended") : null;

    /// <summary>A saved output is left out, since the job that takes it may use its reel again.</summary>
    public Verdict AtEnd(Output output) =>
        night
            .Jobs.Where(done => finished.Contains(done) && !done.SavesOutput)
            .Select(done => Check(done, output, Wrong.OutputSpoiledLater))
            .FirstOrDefault(verdict => verdict is not null);

    private void Load(string name)
    {
        job = night.Jobs.FirstOrDefault(known => known.Name == name);
        running = false;
        isLoading = true;
        if (typedSinceKill.Exists(typed => typed.Has($"CALL {name} 2$")))
            killAsked = false;
        warned = job?.Producer is { } producer && !finished.Contains(producer);
        if (job is null)
            return;
        finished.Remove(job);
        inOlderRun.Remove(job);
        pointsOfLastRun[job] = [];
    }

    private Verdict Follow(LogLine line)
    {
        // Until SUCO has summed up the units, another call may take the job's place.
        if (isLoading && line.Has("^IN USE"))
            running = true;
        if (line.Has("^IN USE") || line.Has(Patterns.Loaded))
            isLoading = false;
        if (line.Has(Patterns.JobGone))
            running = false;
        if (WarnsOfOwnFile(line))
            warned = true;
        if (line.Has("SAVED NOT ASSIGNED"))
            finished.RemoveWhere(done => done.SavesOutput);
        if (line.Number(@"^RERUN POINT (\d+) ON") is { } point)
            NotePoint(point);
        if (line.Number(@"RERUN FROM POINT (\d+)") is { } restart)
            Restart(line, restart);

        if (line.Text != $"EOJ {job.Name}")
            return null;
        running = false;
        if (warned)
            return null;
        finished.Add(job);
        return Check(job, line.Output, Wrong.JobOutput);
    }

    private void NotePoint(int point)
    {
        warnedAtPoint[point] = warned;
        pointsOfLastRun[job].Add(point);
    }

    private void Restart(LogLine line, int point)
    {
        job = night.Jobs.Single(known => line.Text.StartsWith(known.Name, StringComparison.Ordinal));
        running = true;
        if (typedSinceKill.Exists(typed => typed.Has($"^RS RERUN($| {point})")))
            killAsked = false;
        warned = warnedAtPoint.GetValueOrDefault(point);
        finished.Remove(job);
        if (!pointsOfLastRun[job].Contains(point))
            inOlderRun.Add(job);
    }

    private bool WarnsOfOwnFile(LogLine line) =>
        line.Has($@"\b({job.Input}|{job.Output}|{job.Work})\b.* (INCOMPLETE|ERRONEOUS REQUEST)$");

    private Verdict Check(CopyJob done, Output output, Wrong kind)
    {
        if (HoldsRest(done, output, reelNumber: 1, done.Items))
            return null;

        List<string> found = [];
        for (var number = 1; output.Latest($"{done.Output}-{number:00}") is { } reel; number++)
        {
            found.AddRange(reel.Items);
            if (reel.End != ReelEnd.MoreFollows)
                break;
        }

        return new(kind, $"in {done.Output}, {Verdict.Difference(done.Items, found) ?? "the end block is missing"}");
    }

    /// <summary>Whether the reels from this one on hold just these items.</summary>
    private bool HoldsRest(CopyJob done, Output output, int reelNumber, ImmutableArray<string> rest)
    {
        var unlabelled = output.Reels.Where(reel => stickersMayBeMissing && reel.Name.StartsWith('u'));
        var namesakes = output.Labelled($"{done.Output}-{reelNumber:00}");
        var labelled = inOlderRun.Contains(done) ? namesakes : namesakes.TakeLast(1);
        return labelled
            .Concat(unlabelled)
            .Any(reel =>
                reel.End switch
                {
                    ReelEnd.EndOfFile => reel.Items.SequenceEqual(rest),
                    ReelEnd.MoreFollows => reel.Items.Length > 0
                        && reel.Items.SequenceEqual(rest.Take(reel.Items.Length))
                        && HoldsRest(done, output, reelNumber + 1, rest[reel.Items.Length..]),
                    _ => false,
                }
            );
    }
}
