namespace BossActors.Supervisor;

/// <summary>
/// The binary relocatable loader, which loads a deck from the reader and starts it (manual III.D.2 and V.C.3).
/// </summary>
internal readonly struct CardLoader(Boss boss)
{
    private LoadState Load => boss.State.Load;

    /// <param name="patching">Lays the deck over the segment that LODX has just loaded, and then starts that.</param>
    public Step[] Begin(bool patching)
    {
        if (new Residency(boss).DispatcherRefusal("LOADER", Dispatchers.Reader) is { } refusal)
            return [new Step.TypeOut(refusal.Message)];
        boss.State.Load = new() { Patching = patching };
        var rejects = boss.Has(Quirks.ReaderIgnoresStackerZero) ? Rejects.Ignore : Rejects.Discard;
        boss.Core[ExecutiveMap.ReaderMode] = new FunctionSpecification { Rejects = rejects }.Word;
        return [new Step.ReadCard()];
    }

    public Step[]? ReadCard()
    {
        var (image, error) = boss.Reader.Take();
        if (error != Indicators.None)
            return
            [
                .. Steps.Delay(error == Indicators.EndOfMedium ? "LOADER HOPPER EMPTY" : "LOADER READER ERROR"),
                new Step.ReadCard(),
            ];
        if (image is not { } address)
            return null;

        var words = boss.Core.Read(address, FunctionSpecification.UntranslatedCard);
        if (Array.TrueForAll(words, word => word == Word.Zero))
            return [new Step.ReadCard()];
        switch (BinaryCard.Read(words))
        {
            case { Kind: BinaryCardKind.Header } header:
                return Admit(header);
            case { Kind: BinaryCardKind.Words } card when Load.Program is not null:
                Store(card, card.Address < ExecutiveMap.BlockBuffer ? card.Address : card.Address + Load.Offset);
                return [new Step.ReadCard()];
            case { Kind: BinaryCardKind.Transfer } when Load is { Patching: true, Program: not null }:
                return [new Step.EndOfDeck(), new Step.Transfer()];
            case { Kind: BinaryCardKind.Transfer } card when Load.Program is not null:
                Store(card, ExecutiveMap.Covers);
                boss.Core[ExecutiveMap.Transfer] = new(
                    card.Address < ExecutiveMap.BlockBuffer ? card.Address : card.Address + Load.Offset
                );
                boss.State.Principal = Load.Program;
                return [new Step.EndOfDeck(), new Step.Milestone($"start-{Load.Program.Name}"), new Step.Transfer()];
            default:
                return GiveUp("LOADER BAD CARD");
        }
    }

    /// <summary>
    /// Lets the dummy cards behind the deck run through, and leaves the reader as a program expects to find it.
    /// </summary>
    public Step[]? EndOfDeck()
    {
        if (!boss.Reader.IsIdle)
            return null;
        boss.Reader.Reset();
        return [];
    }

    private static Step[] GiveUp(string message) => [new Step.TypeOut(message), new Step.EndOfDeck()];

    private Step[] Admit(BinaryCard card)
    {
        var header = BinaryDeck.HeaderOf(card);
        var residency = new Residency(boss);
        if (Load.Patching)
        {
            Load.Program = boss.State.Principal?.Clone();
            return header.Relocatable ? GiveUp("LOADER PATCH HAS NO ORIG") : [new Step.ReadCard()];
        }

        // A deck that may be moved goes just above the executive, by a distance that keeps card buffers aligned.
        var distance =
            (int)Math.Ceiling((double)(residency.Floor - card.Address) / FunctionSpecification.CardAlignment)
            * FunctionSpecification.CardAlignment;
        Load.Offset = header.Relocatable ? distance : 0;
        Load.Program = residency.Describe(header.Name, User.Principal, card.Address, header.Size, header.Needs);
        Load.Program.First += Load.Offset;
        var refusal = residency.DispatcherRefusal(header.Name, header.Needs) ?? residency.Allocate(Load.Program);
        return refusal is null ? [new Step.ReadCard()] : GiveUp(refusal.Message);
    }

    private void Store(BinaryCard card, Address first)
    {
        foreach (var (word, relocated) in card.Words)
            boss.Core[first++] = relocated is { } field ? new Reference(0, field).AddTo(word, Load.Offset) : word;
    }
}
