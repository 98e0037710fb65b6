namespace BossActors.Supervisor;

/// <summary>The supervisor's own uses of tape. Checkpoints hold the numbers, so they never change.</summary>
internal enum TapeJob
{
    Search,
    Load,
    DumpPrincipal,
    RestorePrincipal,
    RerunPoint,
    DiagnosticDump,
    FindRerunPoint,
    Restart,
}

/// <summary>
/// What the supervisor does when one of its own tape functions is given up, or finds another reel [R].
/// </summary>
internal readonly struct TapeFailures(Boss boss)
{
    private BossState State => boss.State;

    /// <summary>The job's own steps have been dropped. Those that were to follow it are still there.</summary>
    public Step[] Handle(TapeJob job)
    {
        var principal = State.Principal?.Name;
        switch (job)
        {
            case TapeJob.Search or TapeJob.Load:
                State.Load.Found = false;
                State.Load.Failed = true;
                return AfterLoad(job);
            case TapeJob.DumpPrincipal:
                State.Suco.PrincipalDumped = false;
                return GiveUpAll($"{principal} NOT DUMPED");
            case TapeJob.RestorePrincipal:
                return GiveUpAll($"{principal} NOT RESTORED");
            case TapeJob.RerunPoint:
                return [new Step.TypeOut($"RERUN POINT {State.Suco.RerunPoints + 1} NOT WRITTEN")];
            case TapeJob.DiagnosticDump:
                return [new Step.TypeOut($"{principal} NOT DUMPED")];
            case TapeJob.FindRerunPoint:
                return GiveUpAll("RERUN POINT NOT READ");
            default:
                var name = State.Load.Program?.Name;
                State.Load = new();
                return GiveUpAll($"{name} NOT RESTARTED");
        }
    }

    private Step[] GiveUpAll(string message)
    {
        State.Steps.Clear();
        return new Suco(boss).Refuse(RefusalKind.TapeFailed.Of(message));
    }

    private Step[] AfterLoad(TapeJob job)
    {
        var failure = new SystemSearch(boss).Failure.Message;
        if (State.Load.Name == ExecutiveImage.Suco)
        {
            // Once it has been loaded, SUCO is still there. Without it there is nothing for it but to boot again.
            if (boss.Core[ExecutiveMap.SucoSpin] == Word.Zero)
                StopBooting();
            return [new Step.TypeOut(failure)];
        }

        // Whoever searched is the next step, and so is whoever loads EXEC.
        if (job == TapeJob.Search || State.Mode == Mode.Booting)
            return [];
        if (State.Load.Program is not { } program)
        {
            State.Steps.Clear();
            return [new Step.TypeOut(failure)];
        }

        State.Load.Program = null;
        new Residency(boss).Silence(program);
        return [new Step.Kill(program.Channel), .. GiveUpAll(failure)];
    }

    private void StopBooting()
    {
        State.Steps.Clear();
        State.Mode = Mode.Booting;
    }
}
