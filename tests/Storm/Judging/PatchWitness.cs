namespace BossActors.Tests.Storm;

/// <summary>A patch to a running job lasts if it was accepted, and changes nothing if it was typed back.</summary>
internal sealed class PatchWitness : IWitness
{
    /// <summary>What a job's mark may be: the first mark, then every patch that has not been typed back.</summary>
    private readonly List<uint> marks = [DataReel.WordOf(CopyJob.FirstMark)];

    /// <summary>The patches to the job that is in core now.</summary>
    private readonly List<uint> patches = [];

    /// <summary>The last of those that came before a silence, and so before every message that follows.</summary>
    private uint? obeyed;

    /// <summary>The last that came before a DISMOUNT. A job reads its mark only once its files are closed.</summary>
    private uint? inTime;

    public Verdict Read(LogLine line)
    {
        if (line.Find(@"^LO \d{5} (\d{8})") is { } octal)
        {
            Note(Convert.ToUInt32(octal, 8), isTypedBack: !line.ByOperator);
            return null;
        }

        if (line.ByOperator)
            return null;
        if (line.Has(Patterns.JobLoaded) || line.Has("RERUN FROM"))
        {
            patches.Clear();
            obeyed = inTime = null;
        }

        if (line.AfterSilence && patches.Count > 0)
            obeyed = patches[^1];
        if (line.Has("^DISMOUNT"))
            inTime = obeyed;
        if (line.Find(@"^JOB\d IS (....)") is not { } text)
            return null;

        var possible = inTime is { } patch ? marks[marks.IndexOf(patch)..] : marks;
        return possible.Contains(DataReel.WordOf(text)) ? null : new(Wrong.Patch, "the job has another mark");
    }

    private void Note(uint patch, bool isTypedBack)
    {
        if (!isTypedBack)
        {
            marks.Add(patch);
            patches.Add(patch);
            return;
        }

        marks.Remove(patch);
        patches.Remove(patch);
        if (obeyed == patch)
            obeyed = null;
        if (inTime == patch)
            inTime = null;
    }
}
