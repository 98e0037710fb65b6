namespace BossActors.Tests.Storm;

/// <summary>A symbiont that has been told to go says, sooner or later, how its work ended.</summary>
internal sealed class ProgressWitness(Symbiont symbiont) : IWitness
{
    private bool loaded;

    /// <summary>The line since which the symbiont owes an answer.</summary>
    private LogLine waitingSince;

    public Verdict Read(LogLine line)
    {
        if (line.ByOperator)
        {
            if (line.Text == symbiont.Go && loaded)
                waitingSince ??= line;
            if (line.Text == symbiont.Kill)
                Forget();
        }
        else if (symbiont.Says(line.Text) is not null)
        {
            loaded = true;
            waitingSince = line.Has("CHECK|END OF REEL|NEW FILE") ? line : null;
        }
        else if (symbiont.IsKilledIn(line.Text))
        {
            Forget();
        }
        else if (line.Has($"^{symbiont.Go}.*YY"))
        {
            waitingSince = null;
        }

        return null;
    }

    public Verdict AtClosing() =>
        waitingSince is null ? null : new(Wrong.SymbiontStalled, $"nothing came after {waitingSince.Text}");

    private void Forget()
    {
        loaded = false;
        waitingSince = null;
    }
}
