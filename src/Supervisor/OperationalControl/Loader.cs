namespace BossActors.Supervisor;

/// <summary>Brings the program that the search has found into core (manual III.C.4 and III.C.6).</summary>
internal readonly struct Loader(Boss boss)
{
    private LoadState Load => boss.State.Load;

    private SystemSearch Search => new(boss);

    public Step[] LoadFound() =>
        Load.Found ? boss.Runner.Guard(TapeJob.Load, Search.ReadThen(new Step.Distribute())) : [];

    public Step[] Distribute()
    {
        var block = Search.Block;
        if (block is [{ IsMinus: true }, ..])
            return Search.ReadThen(new Step.Distribute());

        foreach (var (first, words) in SystemTape.SegmentsIn(block))
        {
            for (var i = 0; i < words.Length; i++)
                boss.Core[Moved(first + i)] = words.Span[i];
        }

        // The next symbol block has just loaded TCD and the cover values. Backing over it lets a search find that
        // program first.
        if (SystemTape.NameIn(block) is null && block.Length > 0)
            return Search.ReadThen(new Step.Distribute());
        if (Load.Program is not null)
            Link();
        return [Steps.BackOneBlock(Search.Unit)];
    }

    /// <summary>Sets the cover registers, and goes to the address in TCD.</summary>
    public Step[] Transfer()
    {
        for (var register = 1; register < boss.Cpu.Index.Length; register++)
        {
            if (boss.Core[ExecutiveMap.Covers + register].Address is not 0 and var cover)
                boss.Cpu.Index[register] = cover;
        }

        return [new Step.Resume(boss.Core[ExecutiveMap.Transfer].Address)];
    }

    /// <summary>Where a word goes. Those that a program lays into the executive's tables stay where they are.</summary>
    private Address Moved(Address address) => address < ExecutiveMap.BlockBuffer ? address : address + Load.Offset;

    private void Link()
    {
        foreach (var bits in Load.Relocations)
            Add(new(new(bits)), Load.Offset);
        Add(new(ExecutiveMap.Transfer, AddressField.Full), Load.Offset);

        var undefined = Preamble.Read(Load.Preamble).Undefined;
        var symbols = undefined.Select(use => use.Symbol).Distinct().ToList();
        foreach (var (symbol, reference) in undefined)
            Add(reference, Load.Definitions.ElementAtOrDefault(symbols.IndexOf(symbol)));
    }

    private void Add(Reference reference, int amount)
    {
        var address = Moved(reference.Address);
        boss.Core[address] = reference.AddTo(boss.Core[address], amount);
    }
}
