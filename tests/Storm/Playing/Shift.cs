namespace BossActors.Tests.Storm;

/// <summary>Plays a night through: the boot, the work, and the closing drill.</summary>
internal sealed class Shift(Night night, Room room)
{
    private const int MostNudges = 12;
    private const int MostLines = 600;

    private readonly SteadyHand steady = new(night);

    private Micros PatienceEnds => room.QuietSince + night.Tempo.Patience;

    public async Task<Evidence> Play()
    {
        if (night.StartsFromCards)
            await RunDeck();
        room.Do("press CLEAR REWIND LOAD RUN");
        var hasBooted = await Await("^WHATS NEXT") is not null;
        var walkedOut = hasBooted && await Work();

        var closingLine = room.Log.Count;
        if (hasBooted)
            await Drill();
        return new([.. room.Log], room.Script, closingLine, walkedOut, await room.Look());
    }

    private async Task RunDeck()
    {
        room.Do("press CLEAR REWIND LOAD REQUEST RUN");
        while (await Await("^LOADER|^EOJ") is { Text: "LOADER READER ERROR" } && room.Log.Count < MostLines)
            Do(["ready reader", "type GO"]);
    }

    /// <summary>Returns whether the operator walked out on work that could have gone on.</summary>
    private async Task<bool> Work()
    {
        var restless = new RestlessHand(night);
        var nudges = 0;
        var mayAnswer = true;
        var answerTime = room.Now + night.Tempo.Reaction;
        while (nudges <= MostNudges && room.Log.Count < MostLines)
        {
            if (room.Log.Count >= night.WalksOutAtLine)
                return true;
            var until = Math.Min(restless.NextTime, mayAnswer ? answerTime : PatienceEnds);
            if (await room.NextLine(until) is { } line)
            {
                steady.Read(line);
                restless.Read(line);
                mayAnswer = true;
                answerTime = line.Time + night.Tempo.Reaction;
            }
            else if (restless.NextTime <= room.Now)
            {
                Do(restless.NextMoves(room.TypewriterIsBusy));
            }
            else if (mayAnswer)
            {
                // If a line is being typed, its end brings another chance.
                mayAnswer = false;
                if (!room.TypewriterIsBusy)
                    Do(steady.NextMoves());
            }
            else if (steady.IsFinished)
            {
                break;
            }
            else if (night.WalksOutAtLine is not null)
            {
                return true;
            }
            else if (++nudges <= MostNudges)
            {
                Do(steady.Nudge());
            }
        }

        return false;
    }

    /// <summary>Kills everything and calls one more job, which must work whatever state the machine is in.</summary>
    private async Task Drill()
    {
        var called = Symbiont.All.Where(symbiont => room.Log.Any(line => line.Text == symbiont.Call));
        string[] kills = [.. called.Select(symbiont => $"type {symbiont.Kill}")];
        var start = room.Log.Count;
        Do(kills);
        room.Do("type RS KILL 2 CALL LAST 2");
        while (await Await("^EOJ LAST|SAVED NOT ASSIGNED|ANY UNITS") is { Text: not "EOJ LAST" })
            room.Do("type GO");

        // A symbiont is not killed if the job cannot be dumped.
        if (!room.Log.Skip(start).Any(line => line.Has("NOT DUMPED")))
            return;
        Do(kills);
        await Await("^EOJ LAST");
    }

    /// <summary>Waits for a line from the machine. Returns null after a long silence.</summary>
    private async Task<LogLine> Await(string pattern)
    {
        while (room.Log.Count < 2 * MostLines && await room.NextLine(PatienceEnds) is { } line)
        {
            steady.Read(line);
            if (!line.ByOperator && line.Has(pattern))
                return line;
        }

        return null;
    }

    private void Do(IEnumerable<string> lines)
    {
        foreach (var line in lines)
            room.Do(line);
    }
}
