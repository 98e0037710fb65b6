namespace BossActors.Supervisor;

/// <summary>The words of BOOT, EXEC and SUCO, as DECO writes them on the system tape.</summary>
internal static class ExecutiveImage
{
    public const string Exec = "EXEC",
        Suco = "SUCO";

    /// <summary>What core is set to when STOP is pressed before RUN (manual V.C.1).</summary>
    public static Word JumpToError => InstructionSet.Encode(Mnemonic.SLJ, SupervisorNames.AddressOf(Routine.Error));

    /// <summary>The block that the LOAD key reads in at address 0.</summary>
    public static Word[] BootBlock(Installation installation)
    {
        var words = new Word[ExecutiveMap.ChannelStore];
        words[0] = StandFor(Routine.Boot);
        words[Core.ProcessorErrorCell + 1] = StandFor(Routine.ProcessorError);
        words[Core.ContingencyCell + 1] = StandFor(Routine.Contingency);
        words[Core.InputOutputCell + 1] = StandFor(Routine.InputOutputInterrupt);
        words[ExecutiveMap.Work] = StandFor(Routine.Work);
        words[ExecutiveMap.Accepted] = StandFor(Routine.Accepted);
        words[ExecutiveMap.Load] = StandFor(Routine.Load);
        words[ExecutiveMap.LoadAndExecute] = StandFor(Routine.LoadAndExecute);

        // Each is J $, followed by a jump back to it, so that G leads nowhere.
        foreach (var loop in new[] { ExecutiveMap.IdleLoop, ExecutiveMap.StopLoop })
            words[loop] = words[loop + 1] = InstructionSet.Encode(Mnemonic.J, loop);
        words[ExecutiveMap.Top] = new(ExecutiveMap.TopFor(installation.Dispatchers));
        words[ExecutiveMap.DispatchersPresent] = new((int)installation.Dispatchers);
        words[ExecutiveMap.ReaderMode] = ReaderDispatcher.Translated;
        words[ExecutiveMap.EmptyList] = Word.MinusZero;
        return words;
    }

    public static IEnumerable<(Address Address, Word Word)> ExecWords(Installation installation)
    {
        var words = new Word[ExecutiveMap.BlockBuffer];
        words.AsSpan(ExecutiveMap.ReleaseEntries, ExecutiveMap.TableWords).Fill(Word.MinusZero);
        foreach (var entry in SupervisorNames.EntryPoints)
            words[entry.Address + 1] = installation.Dispatchers.HasFlag(entry.Needs)
                ? StandFor(entry.Routine)
                : JumpToError;

        // Every channel has entry points of its own, so that a symbiont waiting in one cannot lose its return address
        // to another.
        var next = ExecutiveMap.SymbiontEntries;
        for (var channel = ChannelNumber.FirstGeneralPurpose; channel <= ChannelNumber.Last; channel++)
        {
            for (var link = 0; link < SupervisorNames.SymbiontLinks.Length; link++, next += 2)
            {
                words[ExecutiveMap.SymbiontLinks + (link * ExecutiveMap.TableWords) + channel] = new(next);
                words[next + 1] = StandFor(SupervisorNames.SymbiontLinks[link].Routine, channel);
            }

            ChannelKind? device =
                channel == installation.ReaderChannel ? ChannelKind.Reader
                : channel == installation.PunchChannel ? ChannelKind.Punch
                : channel == installation.PrinterChannel ? ChannelKind.Printer
                : null;
            words[ExecutiveMap.SymbiontReservations + channel] = new(
                ExecutiveMap.ReadReservations + TapeSide.ReadSlot(device)
            );
            words[ExecutiveMap.SymbiontReservations + ExecutiveMap.TableWords + channel] = new(
                ExecutiveMap.WriteReservations + TapeSide.WriteSlot(device)
            );
        }

        // So that a program that calls the tables with the principal's channel number gets the principal's entry
        // points.
        for (var link = 0; link < SupervisorNames.SymbiontLinks.Length; link++)
        {
            words[ExecutiveMap.SymbiontLinks + (link * ExecutiveMap.TableWords) + User.Principal] = new(
                SupervisorNames.AddressOf(SupervisorNames.SymbiontLinks[link].Routine)
            );
        }

        return words.Select((word, address) => (address, word)).Skip(ExecutiveMap.ChannelStore);
    }

    /// <summary>
    /// The spin loop that acts as principal program, and the end of job that GO leads to (manual III.E.6).
    /// </summary>
    public static IEnumerable<(Address Address, Word Word)> SucoWords() =>
        [
            (ExecutiveMap.SucoSpin, InstructionSet.Encode(Mnemonic.J, ExecutiveMap.SucoSpin)),
            (
                ExecutiveMap.SucoSpin + 1,
                InstructionSet.Encode(Mnemonic.SLJ, SupervisorNames.AddressOf(Routine.EndOfJob))
            ),
        ];

    public static Word StandFor(Routine routine, int channel = 0) =>
        Instruction.Encode(InstructionSet.SupervisorCode, channel, (int)routine);
}
