namespace BossActors.Tests.Storm;

/// <summary>The operator's other side, which acts on the night's whims whatever the machine is doing.</summary>
internal sealed class RestlessHand(Night night)
{
    private readonly int[] cuesSeen = new int[night.Whims.Length];
    private readonly PriorityQueue<Whim, Micros> due = new();
    private string lastUnit = "02";
    private string markAddress;

    /// <summary>The line that obeys the last MOUNT, until something else is said about its unit.</summary>
    private string mount;

    public Micros NextTime => due.TryPeek(out _, out var time) ? time : Duration.Never;

    public void Read(LogLine line)
    {
        foreach (var (index, whim) in night.Whims.Index())
        {
            if (!line.Has(whim.Cue) || cuesSeen[index]++ != whim.Skips)
                continue;
            due.Enqueue(whim, line.Time + whim.Delay);
        }

        if (line.ByOperator)
            return;
        lastUnit = line.Find(@"^(\d\d) (\w+ ERROR|FAULT|NO)") ?? lastUnit;
        markAddress = line.Find(@"^JOB\d (\d{5})-") ?? markAddress;
        if (line.Has("MOUNT|EOJ"))
            mount = null;
        if (line.Find(@"^MOUNT (?:BLANK|SCRATCH) (\d\d)") is { } unit)
            mount = $"mount {unit} blank";
        if (line.Find(@"END OF REEL (\d\d)") is { } full)
            mount = $"mount {full} blank";
        if (line.Find(@"^MOUNT (IN\d-\d\d) ON") is { } sticker)
            mount = $"mount {line.Text[^2..]} reel {sticker}";
    }

    /// <summary>The lines of the whim that is due.</summary>
    /// <param name="typewriterIsBusy">
    /// The operator then mounts nothing. Reels have no labels that BOSS could check, so nobody could be blamed but an
    /// operator who put up a reel without reading the message in hand.
    /// </param>
    public IEnumerable<string> NextMoves(bool typewriterIsBusy) =>
        due.Dequeue()
            .Lines.Where(line => line != Whim.Mount || mount is not null)
            .Where(line => !(typewriterIsBusy && line.Contains("mount")))
            .Where(line => markAddress is not null || !line.Contains(Whim.Mark))
            .Select(line =>
                line.Replace(Whim.Mount, mount).Replace(Whim.Unit, lastUnit).Replace(Whim.Mark, markAddress)
            );
}
