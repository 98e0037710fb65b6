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
                    Steps.Find(name),
                    Steps.Of(StepKind.LoadSegment, routine == Routine.Load ? cpu.Index[1] : -1)
                );
                break;
            case Routine.RerunPoint:
                boss.Runner.Begin(
                    Steps.Of(StepKind.AwaitTapes),
                    Steps.Of(StepKind.RerunPoint, back, cpu.InterruptsPrevented ? 1 : 0),
                    Steps.Resume(back, cpu.InterruptsPrevented)
                );
                break;
            case Routine.DiagnosticDump:
                var dump = boss.Runner.Guard(TapeJob.DiagnosticDump, Steps.Of(StepKind.DiagnosticDump, back, -1));
                boss.Runner.Begin([.. dump, Steps.Resume(back, cpu.InterruptsPrevented)]);
                break;
            case var _ when FileNamedBy(boss.Core[back]) is { } file && IsOwn(file):
                if (new FileClaims(boss).StopsIntruder(boss.Files[file].Unit, back))
                    break;
                boss.Runner.Begin(
                    Steps.Of(StepKind.AwaitTapes),
                    Steps.Of(StepKind.FileCall, (int)routine, file),
                    Steps.Resume(back + 1, cpu.InterruptsPrevented)
                );
                break;
            default:
                new StopLoop(boss).Enter(back + 1, $"ERR {Octal.Address(back)} NOT A FILE OF THIS PROGRAM");
                break;
        }
    }

    /// <summary>
    /// The rest of LOAD and LODX, once the search is over (manual III.B.8 and III.B.9). A negative return address means
    /// LODX.
    /// </summary>
    public Step[] LoadSegment(Address returnAddress)
    {
        var load = boss.State.Load;
        var preamble = Preamble.Read(load.Preamble);
        var refusal = !load.Found
            ? new SystemSearch(boss).Failure
            : new Residency(boss).Refusal(load.Name, preamble.Needs, User.Principal)
                ?? (load.Preamble.Count == 0 ? null : new Residency(boss).Extend(load.Name, preamble));
        if (refusal is not null)
            return [Steps.Type(refusal)];
        var start = Steps.Of(boss.Core[ExecutiveMap.PatchSwitch] == Word.Zero ? StepKind.Transfer : StepKind.Patch);
        return [Steps.Of(StepKind.LoadFound), returnAddress < 0 ? start : Steps.Resume(returnAddress)];
    }

    private bool IsOwn(int file) => boss.Files.IsOpenToPrincipal(file) && !boss.State.Suco.IsSystemFile(file);

    private bool MustWaitForTape(Routine routine) =>
        routine is not (Routine.Load or Routine.LoadAndExecute or Routine.DiagnosticDump)
        && !boss.Cpu.InterruptsPrevented
        && !boss.Has(Quirks.TroubleBlocksSuco)
        && (boss.TapeRead.HasWorkFor(User.Principal) || boss.TapeWrite.HasWorkFor(User.Principal));

    // The word is the entry's address in the table (III.I.4.a). Its plain number is taken too.
    private static int? FileNamedBy(Word word) =>
        (word.Bits >= ExecutiveMap.TapeTable ? word.Bits - ExecutiveMap.TapeTable : word.Bits)
            is var file
                and < FileTable.Entries
            ? file
            : null;
}
