namespace BossActors.Supervisor;

/// <summary>The calls that only a principal program may make, each of which starts a job for the runner.</summary>
internal readonly struct PrincipalCalls(Boss boss)
{
    public void Take(Routine routine, Address back)
    {
        var cpu = boss.Cpu;
        if (boss.State.Frames.Count > 0)
        {
            new StopLoop(boss).Enter(
                back,
                $"ERR {Octal.Address((back - 1) & Word.AddressMask)} CALL FOR PRINCIPAL PROGRAMS ONLY"
            );
            return;
        }

        // Waiting here, and not in the runner, the program can still be stopped or killed.
        if (MustWaitForTape(routine))
        {
            cpu.Waiting = true;
            return;
        }

        boss.Accounts.ChargeStep();
        switch (routine)
        {
            case Routine.EndOfJob:
                new Suco(boss).EndOfJob();
                break;
            case Routine.Load or Routine.LoadAndExecute:
                var name = CharacterSet.Decode(cpu.Ar[Cpu.Ar2], cpu.Ar[Cpu.Ar1]).TrimEnd();
                boss.Runner.Begin(
                    new Step.Find(name),
                    new Step.LoadSegment(routine == Routine.Load ? cpu.Index[1] : null)
                );
                break;
            case Routine.RerunPoint:
                boss.Runner.Begin(
                    new Step.AwaitTapes(),
                    new Step.WriteRerunPoint(back, cpu.InterruptsPrevented),
                    new Step.Resume(back, cpu.InterruptsPrevented)
                );
                break;
            case Routine.DiagnosticDump:
                var dump = boss.Runner.Guard(TapeJob.DiagnosticDump, new Step.WriteDiagnosticDump(back));
                boss.Runner.Begin([.. dump, new Step.Resume(back, cpu.InterruptsPrevented)]);
                break;
            case var _ when FileNamedBy(boss.Core[back]) is { } file && IsOwn(file):
                if (new FileClaims(boss).StopsIntruder(boss.Files[file].Unit, back))
                    break;
                boss.Runner.Begin(
                    new Step.AwaitTapes(),
                    new Step.FileCall(routine, file),
                    new Step.Resume(back + 1, cpu.InterruptsPrevented)
                );
                break;
            default:
                new StopLoop(boss).Enter(back + 1, $"ERR {Octal.Address(back)} NOT A FILE OF THIS PROGRAM");
                break;
        }
    }

    /// <summary>
    /// The rest of LOAD and LODX, once the search is over (manual III.B.8 and III.B.9). LODX has no return address.
    /// </summary>
    public Step[] LoadSegment(Address? returnAddress)
    {
        var load = boss.State.Load;
        if (!load.Found)
            return [new Step.TypeOut(new SystemSearch(boss).Failure.Message)];
        var preamble = Preamble.Read(load.Preamble);
        var residency = new Residency(boss);
        var refusal = residency.DispatcherRefusal(load.Name, preamble.Needs, User.Principal);
        if (refusal is null && load.Preamble.Count > 0)
            refusal = residency.Extend(load.Name, preamble);
        if (refusal is not null)
            return [new Step.TypeOut(refusal.Message)];
        if (returnAddress is { } back)
            return [new Step.LoadFound(), new Step.Resume(back)];
        var patches = boss.Core[ExecutiveMap.PatchSwitch] != Word.Zero;
        return [new Step.LoadFound(), patches ? new Step.Patch() : new Step.Transfer()];
    }

    private bool IsOwn(int file) => boss.Files.IsOpenToPrincipal(file) && !boss.State.Suco.IsSystemFile(file);

    private bool MustWaitForTape(Routine routine) =>
        routine is not (Routine.Load or Routine.LoadAndExecute or Routine.DiagnosticDump)
        && !boss.Cpu.InterruptsPrevented
        && !boss.Has(Quirks.TroubleBlocksSuco)
        && (boss.TapeRead.HasWorkFor(User.Principal) || boss.TapeWrite.HasWorkFor(User.Principal));

    // The word is the entry's address in the table (III.I.4.a). Its plain number is taken too.
    private static int? FileNamedBy(Word word)
    {
        var file = word.Bits >= ExecutiveMap.TapeTable ? word.Bits - ExecutiveMap.TapeTable : word.Bits;
        return file < FileTable.Entries ? file : null;
    }
}
