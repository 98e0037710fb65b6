namespace BossActors.Supervisor;

/// <summary>
/// <c>SLJ RERUN</c>: adds a rerun point to the dump tape. The manual asks for this (II.5) and gives no design, so all
/// of it is [R]. The tape holds each point as a header and the program's words, then a block that is no header.
/// </summary>
internal readonly struct RerunPoints(Boss boss)
{
    private SucoState State => boss.State.Suco;

    /// <summary>The blocks in which a stretch of core is dumped.</summary>
    public static IEnumerable<ScatWord> Blocks(Address first, int size)
    {
        for (var done = 0; done < size; done += ScatWord.MaxCount)
            yield return new(Math.Min(ScatWord.MaxCount, size - done), first + done);
    }

    public static Step[] EndMark(int unit) => [new Step.WriteCore(unit, ExecutiveMap.EmptyList, 1)];

    public Step[] Write(Address returnLine, bool interruptsPrevented)
    {
        if (State.DumpFile == 0 || boss.State.Principal is not { } program)
            return [new Step.TypeOut(RefusalKind.NoDumpTape.Form)];
        var tape = new DumpTape(boss);
        var positioning = tape.GoToEnd();
        var number = State.RerunPoints + 1;
        var header = HeaderOf(program, number, returnLine, interruptsPrevented);
        var words = header.ToWords();
        boss.Core.Write(ExecutiveMap.BlockBuffer, words);

        Step[] counting = [new Step.PointWritten(number)];
        if (boss.Has(Quirks.DumpTapeIsNotPositioned))
        {
            State.RerunPoints = number;
            counting = [];
        }

        new PointRecords(boss).Add(header);
        return boss.Runner.Guard(
            TapeJob.RerunPoint,
            [
                .. positioning,
                new Step.WriteCore(tape.Unit, ExecutiveMap.BlockBuffer, words.Length),
                new Step.WriteCore(tape.Unit, program.First, program.Size),
                .. EndMark(tape.Unit),
                Steps.BackOneBlock(tape.Unit),
                .. counting,
                new Step.Milestone($"rerun-point-{number}"),
                new Step.TypeOut($"RERUN POINT {number} ON {tape.Unit:00}"),
            ]
        );
    }

    public Step[] Written(int number)
    {
        var tape = new DumpTape(boss);
        tape.EndHere(tape.Unit, number);
        return [];
    }

    private RerunHeader HeaderOf(Resident program, int number, Address returnLine, bool interruptsPrevented)
    {
        var core = boss.Core;
        var cpu = Cpu.Restore(boss.Cpu.Save());
        cpu.Counter = returnLine;
        cpu.InterruptsPrevented = interruptsPrevented;
        var serial = (int)(cpu.Now & Word.MagnitudeMask);
        var extras = new RerunExtras(serial, core[ExecutiveMap.StoreChannelSwitch], core[ExecutiveMap.ReaderMode]);
        return new(
            number,
            program.Name,
            program.Next,
            program.First,
            program.Size,
            (Dispatchers)program.Dispatchers,
            State.DumpFile,
            State.DiagnosticFile,
            [.. cpu.Environment().Select(bits => new Word(bits))],
            core.Read(ExecutiveMap.TypeInTable, RerunHeader.TableWords),
            [.. Enumerable.Range(0, DeviceId.TapeUnits).Select(PositionOf)],
            boss.Has(Quirks.RestartTrustsAliases) ? null : extras
        );
    }

    private Word PositionOf(int unit)
    {
        // A symbiont gives a reel back rewound.
        if (new FileClaims(boss).HolderOf(unit) is not null)
            return Word.MinusZero;
        if (boss.Units[unit].User == User.Principal)
            boss.Units.Check(unit);
        boss.Units.Look(unit);
        return Word.Of(boss.Units[unit].JobData, boss.Units[unit].Blocks);
    }
}
