using System.Runtime.InteropServices;

namespace BossActors.Processor;

/// <summary>Identifies a request to a device, and the answer to it.</summary>
/// <param name="Sequence">Counts all the requests of a run.</param>
/// <param name="Turn">Counts the requests to one device, which serves them in that order however they arrive.</param>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct Ticket(int Channel, long Sequence, Micros Time, DeviceId Device, long Turn);

/// <summary>
/// Something that the processor actor sends towards a device. Each gets exactly one <see cref="Answer"/>.
/// </summary>
internal abstract record Request(Ticket Ticket)
{
    public Ticket Ticket { get; set; } = Ticket;
}

/// <summary>
/// To a synchronizer or the typewriter: carry out a function specification, with the words to be written.
/// </summary>
internal sealed record StartFunction(Ticket Ticket, Word Function, ImmutableArray<Word> Words) : Request(Ticket)
{
    public Word Function { get; private set; } = Function;

    public ImmutableArray<Word> Words { get; private set; } = Words;

    /// <summary>Where the messages that follow from this one come from.</summary>
    public Spares Spares { get; private init; } = Spares.None;

    public static StartFunction From(Spares spares, Ticket ticket, Word function, ImmutableArray<Word> words)
    {
        var start = spares.Start ??= new(ticket, function, words) { Spares = spares };
        start.Ticket = ticket;
        start.Function = function;
        start.Words = words;
        return start;
    }
}

/// <summary>To a device: the operator does something to it.</summary>
/// <param name="Medium">The reel to mount or the cards to load.</param>
internal sealed record Attend(Ticket Ticket, Handling Handling, Medium Medium, bool WithRing = false) : Request(Ticket);

internal enum Handling
{
    /// <summary>Clears a fault. On the reader, also puts the rejected cards back.</summary>
    Ready,
    Mount,
    Dismount,
    Rewind,
    LoadCards,

    /// <summary>
    /// Makes a fault strike the device's next operation that it can. The medium is one byte, the
    /// <see cref="FaultKind"/>.
    /// </summary>
    Inject,

    /// <summary>A schedule has moved the end of the last function. The medium holds the old time, in 8 bytes.</summary>
    EndLater,
}

/// <summary>What comes back, stamped with the time at which it happens.</summary>
internal abstract record Answer(Ticket Ticket, Micros Time)
{
    public Ticket Ticket { get; set; } = Ticket;

    public Micros Time { get; set; } = Time;
}

/// <summary>A function has ended.</summary>
/// <param name="Moved">Whether a card, a line, a block or a character went through.</param>
internal sealed record Interrupt(
    Ticket Ticket,
    Micros Time,
    Indicators Indicators,
    ImmutableArray<Word> Words,
    bool Moved = false,
    Output? Output = null
) : Answer(Ticket, Time)
{
    private ImmutableArray<Word> words = Words;

    public Indicators Indicators { get; set; } = Indicators;

    public bool Moved { get; set; } = Moved;

    public Output? Output { get; set; } = Output;

    /// <summary>What was read. For a tape block this makes a copy, which <see cref="Read"/> does not.</summary>
    public ImmutableArray<Word> Words
    {
        get =>
            TapeBlock.IsEmpty ? words : ImmutableCollectionsMarshal.AsImmutableArray(WordBytes.ToWords(TapeBlock.Span));
        set
        {
            words = value;
            TapeBlock = default;
        }
    }

    /// <summary>Unless it is empty, the words as the bytes of a reel, which are never written over.</summary>
    public ReadOnlyMemory<byte> TapeBlock { get; set; }

    public WordsRead Read => new(words.AsMemory(), TapeBlock);
}

/// <summary>The operator has finished with a device.</summary>
/// <param name="Removed">The reel that came off a drive.</param>
internal sealed record Attended(Ticket Ticket, Micros Time, Handling Handling, Reel? Removed = null)
    : Answer(Ticket, Time);

/// <summary>What a function left on paper or in a stacker, as bytes to add to an output file.</summary>
internal readonly record struct Output(Paper Paper, ReadOnlyMemory<byte> Bytes);

internal enum Paper
{
    Typewriter,
    Printer,
    Punch,
    PunchStackerOne,
}
