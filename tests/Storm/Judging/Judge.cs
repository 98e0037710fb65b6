namespace BossActors.Tests.Storm;

/// <summary>Follows one promise through the log. Each method returns null while the promise holds.</summary>
internal interface IWitness
{
    Verdict Read(LogLine line);

    /// <summary>The operator has done all that can be done for the night's work.</summary>
    Verdict AtClosing() => null;

    Verdict AtEnd(Output output) => null;
}

/// <summary>Decides whether a night kept the promises. It uses none of the product's code or state.</summary>
internal static class Judge
{
    /// <summary>The first thing that went wrong, or null.</summary>
    public static Verdict Of(Night night, Evidence evidence)
    {
        if (night.StartsFromCards && !evidence.Shows("^SUM RIGHT"))
            return new(Wrong.LoaderFailed, "no SUM RIGHT");
        if (!evidence.Shows("^WHATS NEXT"))
            return new(Wrong.BootFailed, "no WHATS NEXT");

        IWitness[] witnesses =
        [
            new JobWitness(night, evidence),
            new PatchWitness(),
            new RerunWitness(),
            new CardWitness(night),
            new ListingWitness(night, evidence, Symbiont.Printer, output => output.Printed),
            new ListingWitness(night, evidence, Symbiont.Punch, output => output.Punched),
            .. Symbiont.All.Select(symbiont => new ProgressWitness(symbiont)),
        ];
        return Hear(witnesses, evidence).FirstOrDefault(verdict => verdict is not null);
    }

    private static IEnumerable<Verdict> Hear(IWitness[] witnesses, Evidence evidence)
    {
        var work = evidence.Log[..evidence.ClosingLine];
        var drill = evidence.Log[evidence.ClosingLine..];
        foreach (var verdict in Read(witnesses, work))
            yield return verdict;
        if (!drill.Any(line => line.Text == "EOJ LAST"))
            yield return new(Wrong.ConsoleDead, "LAST did not end");
        foreach (var witness in witnesses.Where(_ => !evidence.WalkedOut))
            yield return witness.AtClosing();
        foreach (var verdict in Read(witnesses, drill))
            yield return verdict;
        foreach (var witness in witnesses)
            yield return witness.AtEnd(evidence.AtEnd);
    }

    private static IEnumerable<Verdict> Read(IWitness[] witnesses, IEnumerable<LogLine> lines) =>
        from line in lines
        from witness in witnesses
        let verdict = witness.Read(line)
        where verdict is not null
        select verdict with
        {
            Detail = $"{verdict.Detail} (at {line.Time / 1e6:0.000} s, {line.Text})",
        };
}
