namespace BossActors.Processor;

/// <summary>Bits 20-17 of a tape function. The load-point test is [M]; the other codes are [R].</summary>
internal enum TapeFunction
{
    BlockWrite = 1,
    GatherWrite = 3,
    ScatterRead = 4,
    BlockRead = 5,
    ScatterReadBackward = 6,
    BlockReadBackward = 7,
    Rewind = 8,
    RewindWithInterlock = 10,
    LoadPointTest = 15,
}

/// <summary>Bits 22-21 of a reader function: what to do about cards that an error has left in stacker 0 [X].</summary>
internal enum Rejects
{
    /// <summary>Read on without them.</summary>
    Ignore,

    /// <summary>Feed nothing, and answer "not ready", until the operator has put them back.</summary>
    Await,

    /// <summary>They belong to an earlier deck, and are never put back.</summary>
    Discard,

    /// <summary>The first is never put back, and the others are put back now.</summary>
    DiscardFirst,
}

/// <summary>
/// A channel's indicators, in the bits that TIO tests and that an error return leaves in AR4. All are [R].
/// </summary>
[Flags]
internal enum Indicators
{
    None = 0,
    StandbyInterlock = 1,
    Finished = 2,

    /// <summary>Error A in writing tape, error B in reading it, or a check on a card or a line.</summary>
    DataError = 4,
    Fault = 8,
    NotReady = 16,

    /// <summary>The end of the tape, or an empty hopper.</summary>
    EndOfMedium = 32,
    NoRing = 64,

    /// <summary>Cards went through the reader with no function to receive them.</summary>
    Overrun = 128,
    ImagePresent = 256,
    TapeMark = 512,
    OffLoadPoint = 1024,

    /// <summary>
    /// The tape drive was in order until this function, so its trouble is not one that the operator has been told of.
    /// </summary>
    JustStopped = 2048,

    /// <summary>Those after which a channel does not go on to its standby function.</summary>
    Errors = DataError | Fault | NotReady | NoRing | Overrun,
}

internal static class IndicatorExtensions
{
    /// <summary>The same as <see cref="Enum.HasFlag"/>, which allocates until the runtime has optimised its caller.</summary>
    public static bool Has(this Indicators all, Indicators wanted) => (all & wanted) == wanted;
}

/// <summary>
/// The word that tells a synchronizer what to do. Bits 16 to 1 and the reader's bit 18 are [M]; the rest are [R].
/// </summary>
internal readonly record struct FunctionSpecification(Word Word)
{
    public const int InterruptBit = 16,
        ActBit = 17,
        TranslateBit = 18;
    public const int LongestBlock = 4096,
        TranslatedCard = 20,
        UntranslatedCard = 40,
        PrintLine = 32;

    /// <summary>Card buffers start at a multiple of this [M].</summary>
    public const int CardAlignment = 64;

    /// <summary>The advance that takes the paper to a new page.</summary>
    public const int NewPage = 63;

    public Address Address => Word.Address;

    public bool Interrupts => Word.Bit(InterruptBit);

    public int Unit => Word.Field(24, 21);

    public TapeFunction Tape => (TapeFunction)Word.Field(20, 17);

    public bool Writes => Tape is TapeFunction.BlockWrite or TapeFunction.GatherWrite;

    public bool Reads => Tape is >= TapeFunction.ScatterRead and <= TapeFunction.BlockReadBackward;

    public bool Backward => Tape is TapeFunction.ScatterReadBackward or TapeFunction.BlockReadBackward;

    public bool Rewinds => Tape is TapeFunction.Rewind or TapeFunction.RewindWithInterlock;

    /// <summary>Whether to feed, punch or print, as opposed to only moving cards or paper along.</summary>
    public bool Acts => Word.Bit(ActBit);

    public bool Translates => Word.Bit(TranslateBit);

    public int CardWords => Translates ? TranslatedCard : UntranslatedCard;

    public int ReaderStacker => Word.Field(20, 19);

    public Rejects Rejects
    {
        get => (Rejects)Word.Field(22, 21);
        init => Word = Word.With(22, 21, (int)value);
    }

    public int PunchStacker => Word.Field(19, 19);

    public int Advance => Word.Field(24, 19);

    public static Word ForTape(int unit, TapeFunction function, Address address = 0) =>
        At(address).With(24, 21, unit).With(20, 17, (int)function);

    public static Word ForReader(bool feed, bool translate, int stacker, Address address) =>
        At(address).With(ActBit, feed).With(TranslateBit, translate).With(20, 19, stacker);

    public static Word ForPrinter(int advance, Address address) => At(address).With(ActBit, true).With(24, 19, advance);

    private static Word At(Address address) => new Word(address).With(InterruptBit, true);
}
