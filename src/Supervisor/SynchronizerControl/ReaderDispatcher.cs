namespace BossActors.Supervisor;

/// <summary>
/// The card reader's basic dispatcher, which makes its own functions and keeps six buffers (manual IV.A.1 and IV.E).
/// </summary>
internal sealed class ReaderDispatcher(Boss boss, ReaderDispatcherState state)
{
    /// <summary>
    /// The card asked for and the four behind it; also the number of buffers besides the read-in area.
    /// </summary>
    private const int Commitment = 5;

    /// <summary>Good cards go to stackers 1 and 2 by turns, this many at a time.</summary>
    private const int CardsPerStacker = 500;
    private const int FirstGoodStacker = 1;
    private const int GoodStackers = 2;

    public static Word Translated => Word.Zero.With(FunctionSpecification.TranslateBit, true);

    public int Channel { get; } = boss.Machine.Channels.ChannelOf(ChannelKind.Reader);

    public bool IsIdle => !state.Active;

    private bool HasAnswer => state.Images.Count > 0 || state.Error != 0;

    private int InTransport => Occupied(state.WaitStation) + Occupied(state.ReadStation) + Occupied(state.BeingRead);

    /// <summary>
    /// Forgets a program that has ended. The cards read ahead for it are lost, which is why a deck ends in four dummy
    /// cards.
    /// </summary>
    public void Reset()
    {
        EmptyTransport();
        state.Images.Clear();
        state.Error = 0;
        state.Active = false;
        boss.Core[ExecutiveMap.ReaderMode] = Translated;
    }

    /// <summary>
    /// CDRQ: the first line back gets the card's address; then come the error, not ready and ready returns.
    /// </summary>
    public void Request(Address back)
    {
        var wasActive = state.Active;
        var committed = state.Committed.Count;
        var (image, error) = Take();
        if (image is { } address)
            boss.Core[back + CardRequestLine.ImageAddress] = new(address);
        if (error != Indicators.None)
            boss.Cpu.Ar[Cpu.Ar4] = new((int)error);

        var notReady = image is null && error == Indicators.None;
        var line =
            notReady ? CardRequestLine.NotReady
            : image is null ? CardRequestLine.Error
            : CardRequestLine.Ready;
        boss.Cpu.Counter = back + line;
        boss.Releases.Asked(Channel, moreToSee: HasAnswer);
        if (!notReady)
            boss.Observer?.CardAnswered();
        var work =
            !notReady ? DispatcherWork.ReaderReady
            : wasActive ? DispatcherWork.ReaderNotReadyActive
            : DispatcherWork.ReaderNotReadyInactive;

        // A call that starts the reader, or commits a card to it, is more than a look.
        if (notReady && state.Active == wasActive && state.Committed.Count == committed)
            boss.Accounts.ChargeNotReady(work);
        else
            boss.Accounts.Charge(work);
    }

    /// <summary>
    /// Gives up the last card's buffer, commits cards to the reader, and hands over the next card or error if it has
    /// come.
    /// </summary>
    public (Address? Image, Indicators Error) Take()
    {
        // A card keeps the mode in which it was committed, so after a change four more come in the old one.
        var mode = boss.Core[ExecutiveMap.ReaderMode].Bit(FunctionSpecification.TranslateBit)
            ? Station.Translated
            : Station.Untranslated;
        while (
            state is { Error: 0, HopperEmpty: false }
            && state.Images.Count + InTransport + state.Committed.Count < Commitment
        )
            state.Committed.Add(mode);
        if (!state.Active)
            Cycle();

        if (state.Images is [var image, ..])
        {
            state.Images.RemoveAt(0);
            return (image, Indicators.None);
        }

        var error = (Indicators)state.Error;
        state.Error = 0;
        return (null, error);
    }

    public void Interrupt(Completion completion)
    {
        var indicators = (Indicators)completion.Indicators;
        var present = indicators.Has(Indicators.ImagePresent);
        if (state.Active)
        {
            if (present)
                Keep(new FunctionSpecification(new(completion.Function)).CardWords);
            if (indicators.Has(Indicators.EndOfMedium))
            {
                // The gap where a card should be follows the others through, and is reported in its turn.
                state.WaitStation = Station.HopperEmpty;
                state.HopperEmpty = true;
                state.Committed.Clear();
            }

            var errors = indicators & Indicators.Errors;
            if (errors != Indicators.None || state.BeingRead == Station.HopperEmpty)
            {
                state.Error = (int)(errors != Indicators.None ? errors : Indicators.EndOfMedium);
                EmptyTransport();
            }

            state.BeingRead = Station.Empty;
            state.Active = false;
            new ExecutiveTables(boss).ShowActive(Channel, 0);
            Cycle();
            if (HasAnswer)
                boss.Releases.Interrupted(Channel);
        }

        boss.Accounts.Charge(present ? DispatcherWork.ReaderInterruptImage : DispatcherWork.ReaderInterruptNoImage);
    }

    private static int Occupied(Station station) => station == Station.Empty ? 0 : 1;

    private void Keep(int words)
    {
        var buffer = ExecutiveMap.DispatcherArea + ((1 + state.NextBuffer) * ExecutiveMap.CardBufferWords);
        Span<Word> image = stackalloc Word[words];
        boss.Core.Read(ExecutiveMap.DispatcherArea, image);
        boss.Core.Write(buffer, image);
        boss.Core.Tracer?.Copied(Spot.InCore(ExecutiveMap.DispatcherArea), Spot.InCore(buffer), words);
        state.Images.Add(buffer);
        state.NextBuffer = (state.NextBuffer + 1) % Commitment;
        state.GoodCards++;
    }

    private void EmptyTransport()
    {
        state.Committed.Clear();
        state.WaitStation = Station.Empty;
        state.ReadStation = Station.Empty;
        state.BeingRead = Station.Empty;
        state.HopperEmpty = false;
    }

    private void Cycle()
    {
        if (state.Committed.Count + InTransport == 0)
            return;
        state.BeingRead = state.ReadStation;
        state.ReadStation = state.WaitStation;
        state.WaitStation = state.Committed is [var next, ..] ? next : Station.Empty;
        if (state.Committed.Count > 0)
            state.Committed.RemoveAt(0);

        state.Active = true;
        var stacker = FirstGoodStacker + (int)(state.GoodCards / CardsPerStacker % GoodStackers);
        var feeds = state.WaitStation != Station.Empty;
        var translates = state.BeingRead != Station.Untranslated;
        var plain = FunctionSpecification.ForReader(feeds, translates, stacker, ExecutiveMap.DispatcherArea);
        var function = new FunctionSpecification(plain) { Rejects = TakeRuleForRejects() }.Word;
        new ExecutiveTables(boss).ShowActive(Channel, function.Bits);
        boss.Machine.Channels.LoadStandby(Channel, function);
    }

    /// <summary>
    /// The rule in CDQF. One that discards cards is good for one function, and then gives way to waiting.
    /// </summary>
    private Rejects TakeRuleForRejects()
    {
        var mode = new FunctionSpecification(boss.Core[ExecutiveMap.ReaderMode]);
        if (mode.Rejects == Rejects.Ignore || boss.Has(Quirks.ReaderIgnoresStackerZero))
            return Rejects.Ignore;
        boss.Core[ExecutiveMap.ReaderMode] = (mode with { Rejects = Rejects.Await }).Word;
        return mode.Rejects;
    }
}
