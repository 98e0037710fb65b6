namespace BossActors.Tests.Storm;

/// <summary>The operator's sensible side, which reads the typewriter and gets the night's work done.</summary>
internal sealed class SteadyHand(Night night)
{
    /// <summary>How often the same trouble is answered before the program is killed.</summary>
    private const int MostTries = 2;

    private readonly List<string> calls = [.. night.Calls];
    private readonly Queue<int> strayEntries = new(night.StrayEntries);
    private readonly Dictionary<string, int> tries = [];

    /// <summary>What to do for each symbiont that waits.</summary>
    private readonly SortedDictionary<int, string[]> forSymbionts = [];

    private readonly HashSet<Symbiont> loaded = [];
    private readonly HashSet<Symbiont> busy = [];

    /// <summary>The units that have been in trouble since the last long silence.</summary>
    private readonly List<string> troubledUnits = [];

    /// <summary>What to do for SUCO or a stopped job.</summary>
    private string[] answer;

    private bool sucoAsks = true;
    private bool jobRuns;
    private Symbiont defining;
    private int decksLoaded = 1;

    public bool IsFinished => calls.Count + busy.Count + forSymbionts.Count == 0 && !jobRuns && answer is null;

    public void Read(LogLine line)
    {
        if (line.ByOperator)
        {
            ReadEcho(line);
            return;
        }

        ReadAboutSuco(line);
        ReadAboutJob(line);
        foreach (var symbiont in Symbiont.All)
            ReadAbout(symbiont, line);
        if (line.Find(@"^(\d\d) (\w+ ERROR|FAULT|NO RING|NO MORE TAPE|NOT READY)$") is { } unit)
        {
            troubledUnits.Remove(unit);
            troubledUnits.Add(unit);
        }
    }

    /// <summary>What to do now that the typewriter has paused. It may be nothing.</summary>
    public string[] NextMoves()
    {
        if (answer is { } moves)
        {
            answer = null;
            return moves;
        }

        if (calls is [var name, ..] && !jobRuns)
            return Call(name);
        if (sucoAsks)
        {
            sucoAsks = false;
            return IsFinished ? [] : ["type GO"];
        }

        if (forSymbionts.Count > 0)
        {
            forSymbionts.Remove(forSymbionts.Keys.First(), out var forSymbiont);
            return forSymbiont;
        }

        return calls is [var next, ..] && Symbiont.Named(next) is not null && night.CallsBesideJobs ? Call(next) : [];
    }

    /// <summary>What to try after a long silence: give up the tape in trouble, or tell everything to go.</summary>
    public string[] Nudge()
    {
        string[] giveUps = [.. troubledUnits.TakeLast(3).Reverse().Select(unit => $"type RT {unit}")];
        troubledUnits.Clear();
        if (giveUps.Length > 0)
            return [.. giveUps, "type RT"];
        if (jobRuns || HasTried("GO"))
            return ["type RT", "type GO"];
        return [.. Symbiont.All.Where(busy.Contains).Select(symbiont => $"type {symbiont.Go}"), "type GO"];
    }

    private string[] Call(string name)
    {
        calls.Remove(name);
        sucoAsks = false;
        if (Symbiont.Named(name) is not { } symbiont)
        {
            jobRuns = true;
            return [$"type RS KILL 0 CALL {name} 2"];
        }

        busy.Add(symbiont);
        return [$"type {symbiont.Call}"];
    }

    private void ReadEcho(LogLine line)
    {
        if (line.Text == "RS KILL 2 CALL 0")
            jobRuns = false;
        if (line.Has(@"^RS \d+$") && defining is not null)
        {
            loaded.Add(defining);
            defining = null;
        }

        foreach (var symbiont in Symbiont.All)
        {
            if (line.Text == symbiont.Kill)
                Forget(symbiont);
            if (line.Text == symbiont.Go && loaded.Contains(symbiont))
                busy.Add(symbiont);
        }
    }

    private void ReadAboutSuco(LogLine line)
    {
        if (line.Text == "WHATS NEXT")
        {
            sucoAsks = true;
            answer = null;
            busy.IntersectWith(loaded);
        }
        else if (line.Find(Patterns.Loaded) is { } name)
        {
            CallAgainIfDropped();
            calls.Remove(name);
            sucoAsks = false;
            answer = null;
            defining = Symbiont.Named(name);
            if (defining is not null)
                busy.Add(defining);
        }
        else if (line.Text == "DEFINE FILE")
        {
            defining ??= Symbiont.Printer;
            answer = [$"type RS {(strayEntries.TryDequeue(out var stray) ? stray : defining.Entry)}"];
        }
        else if (line.Find(@"^(\d\d) OFF-LINE") is { } unit)
        {
            var putBack = night.PutsUnitsBack || HasTried($"OFF {unit}");
            answer = putBack ? [$"type RS {unit} ON", "type GO"] : ["type GO"];
        }
        else if (line.Has("DISAGREE|USAGE CONFLICT|SAVED NOT ASSIGNED|ANY UNITS|ERRONEOUS REQUEST"))
        {
            answer = ["type GO"];
        }

        if (line.Has("^(CARDTAPE|TAPEPRNT|TAPEPNCH) .*ERRONEOUS REQUEST"))
            answer = null;
        if (line.Has("^DUMP.* ERRONEOUS REQUEST"))
            answer = ["type GO"];
    }

    /// <summary>A call that comes while SUCO waits at DEFINE takes the place of that symbiont.</summary>
    private void CallAgainIfDropped()
    {
        if (defining is null)
            return;
        busy.Remove(defining);
        if (!HasTried(defining.Call))
            calls.Add(defining.Name);
    }

    private void ReadAboutJob(LogLine line)
    {
        if (line.Has(Patterns.JobLoaded) || line.Has("RERUN FROM"))
            jobRuns = true;
        if (line.Has("^EOJ") || line.Has(Patterns.JobGone))
            jobRuns = false;
        if (line.Has(@"^\* \d{5}"))
            answer ??= ["type G"];
        if (line.Has("STOPPED AT"))
            answer = [HasTried(line.Text[..4]) ? "type RS KILL 2 CALL 0" : $"type {night.AnswerToLoss}"];
        if (line.Has(@"^ERR |CONTING\.|PROC ERR"))
            answer = ["type RS KILL 2 CALL 0"];
    }

    private void ReadAbout(Symbiont symbiont, LogLine line)
    {
        if (symbiont.IsKilledIn(line.Text))
            Forget(symbiont);
        if (symbiont.Says(line.Text) is not { } message)
            return;

        string[] go = [$"type {symbiont.Go}"];
        string[] kill = [$"type {symbiont.Kill}"];
        loaded.Add(symbiont);
        if (line.Has("CHECK (READER|PUNCH|PRINTER)|END OF REEL|NEW FILE"))
            return;

        busy.Remove(symbiont);
        if (message == "READY")
        {
            forSymbionts[symbiont.Channel] = go;
        }
        else if (message == "CHECK TAPE")
        {
            forSymbionts[symbiont.Channel] = HasTried(line.Text) ? kill : go;
        }
        else if (line.Has("REFUSED|NOT A DATA TAPE"))
        {
            var callAgain = line.Has("REFUSED") && !HasTried(line.Text);
            forSymbionts[symbiont.Channel] = callAgain ? [.. kill, $"type {symbiont.Call}"] : kill;
        }
        else if (symbiont == Symbiont.Reader && decksLoaded < night.Decks.Length)
        {
            forSymbionts[symbiont.Channel] = [$"load {NightFiles.DeckName(decksLoaded++)}", .. go];
        }
    }

    private void Forget(Symbiont symbiont)
    {
        loaded.Remove(symbiont);
        busy.Remove(symbiont);
        forSymbionts.Remove(symbiont.Channel);
    }

    /// <summary>Counts one more try at something, and says whether there have been enough.</summary>
    private bool HasTried(string what)
    {
        tries[what] = tries.GetValueOrDefault(what) + 1;
        return tries[what] > MostTries;
    }
}
