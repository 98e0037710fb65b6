namespace BossActors.Supervisor;

/// <summary>
/// Looks for a program on the system tape, forward to its end and then once more from its start (manual III.B.3).
/// </summary>
internal readonly struct SystemSearch(Boss boss)
{
    public int Unit => boss.State.Mode == Mode.Booting ? 0 : boss.Files[0].Unit;

    /// <summary>The block that the supervisor read last.</summary>
    public Word[] Block =>
        boss.Core.Read(ExecutiveMap.BlockBuffer, Math.Min(boss.State.LastBlockWords, ExecutiveMap.BlockBufferWords));

    /// <summary>What to type if the program has not been found.</summary>
    public Refusal Failure =>
        Load.Failed ? RefusalKind.TapeFailed.Of($"{Load.Name} NOT LOADED") : RefusalKind.NotFound.Of(Load.Name);

    private LoadState Load => boss.State.Load;

    public Step[] Find(string name)
    {
        boss.State.Load = new() { Name = name };
        boss.Units.Look(Unit);
        return boss.Runner.Guard(TapeJob.Search, ReadThen(new Step.Examine()));
    }

    public Step[] Examine()
    {
        var name = SystemTape.NameIn(Block);
        if (name == Load.Name)
        {
            Load.Found = true;
            return ReadThen(new Step.TakePreamble());
        }

        // A tape mark also ends the pass.
        if (name != SystemTape.Sentinel && boss.State.LastBlockWords > 0)
            return ReadThen(new Step.Examine());
        return ++Load.Passes < 2 ? [Steps.Rewind(Unit), .. ReadThen(new Step.Examine())] : [Steps.Rewind(Unit)];
    }

    /// <summary>
    /// Takes the preamble, and the blocks of relocation data after it, leaving the tape before the first information
    /// block.
    /// </summary>
    public Step[] TakePreamble()
    {
        if (Block is not [{ IsMinus: true }, .. var words])
            return [Steps.BackOneBlock(Unit)];
        (Load.Preamble.Count == 0 ? Load.Preamble : Load.Relocations).Add(words.Select(word => word.Bits));
        return ReadThen(new Step.TakePreamble());
    }

    public Step[] ReadThen(Step next) => [Steps.ReadBlock(Unit), next];
}
