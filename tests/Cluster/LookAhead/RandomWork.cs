using System.Buffers.Binary;
using BossActors.Tests.Storm;

namespace BossActors.Tests;

/// <summary>
/// Seeded requests to one device, with the answers of a device that makes no offers. They have habits, which are
/// broken now and then, and they come on both sides of each instant at which the device's timing changes.
/// </summary>
internal sealed class RandomWork
{
    private const Micros Window = 40_000;

    private readonly Dice dice;
    private readonly Device plain;
    private readonly Func<int, StartFunction>[] repertoire;
    private Micros lastEnd;

    public RandomWork(int seed, int requests)
    {
        dice = new(seed);
        Id = dice.OneOf(new(3), new(3), DeviceId.Reader, DeviceId.Punch, DeviceId.Printer, DeviceId.Typewriter);
        Settings = new(
            new(WordTime: 30, NonStopGap: 6_000, StartStopGap: 14_000, Feet: dice.OneOf(4, 3600), 125_000_000),
            new(Channel: 5, Cycle: 86_000, Window),
            new(Channel: 6, Cycle: 200_000, ColumnBinary: dice.Percent(30)),
            new(Channel: 7, Cycle: 86_000, SkipTime: 10_000, PageLines: 11),
            CharacterTime: 100_000,
            Dice.Several(dice.OneOf(0, 3, 12), NextFault),
            seed,
            Jitter: dice.OneOf(0, 0.2)
        );
        var chunks = new ChunkSet();
        var state =
            Id.IsTape ? TapeDrive.Holding(new(Reel(), HasRing: true), chunks)
            : Id == DeviceId.Reader ? CardReader.Holding(Deck(), chunks)
            : new();
        Start = new(Id, state, chunks);
        plain = NewDevice();
        repertoire = [.. Dice.Several(8, NextFunction)];
        while (Requests.Count < requests)
            AddSpell();
    }

    public DeviceId Id { get; }

    public DeviceSettings Settings { get; }

    public DeviceSaved Start { get; }

    public List<Request> Requests { get; } = [];

    public List<Answer> Answers { get; } = [];

    public DeviceState End => plain.Save(new());

    public Device NewDevice() => Device.Create(Id, Settings, Start.State, Start.Chunks);

    /// <summary>Null for a request that goes straight to the device.</summary>
    public Synchronizer SynchronizerOf(Request request)
    {
        var wire = Settings.Wiring.SingleOrDefault(wire => wire.Channel == request.Ticket.Channel);
        return wire?.Type.CreateSynchronizer(wire);
    }

    /// <summary>A few functions again and again, and perhaps something from the operator.</summary>
    private void AddSpell()
    {
        var habit = Dice.Several(dice.OneOf(1, 1, 2, 3), () => dice.OneOf(repertoire));
        var punctuality = dice.OneOf(30, 90, 100);
        for (var left = dice.OneOf(1, 5, 40); left > 0; left--)
            Add(habit[left % habit.Length](punctuality));
        if (dice.Percent(35))
            Add(NextHandling());
    }

    private void Add(Request request)
    {
        var answer = SynchronizerOf(request) is { } synchronizer
            ? synchronizer.Report((Operated)plain.Serve(synchronizer.Order((StartFunction)request)))
            : (Answer)plain.Serve(request);
        Requests.Add(request);
        Answers.Add(answer);
        lastEnd = answer.Time;
    }

    private Ticket NextTicket(int channel, int punctuality)
    {
        var late = dice.Percent(punctuality) ? 0 : dice.OneOf(-5_000, -1, 1, 900, Window, Window + 1, 700_000);
        return new(channel, Requests.Count, Math.Max(0, lastEnd + late), Id, Requests.Count);
    }

    private Func<int, StartFunction> NextFunction()
    {
        var (channel, function, words) = Id.IsTape ? TapeWork() : PaperWork();
        return punctuality =>
        {
            var word = Id == DeviceId.Typewriter ? Text(1)[0] : function;
            return new(NextTicket(channel, punctuality), word, [.. Text(words)]);
        };
    }

    private (int Channel, Word Function, int Words) TapeWork()
    {
        var code = dice.Percent(85)
            ? dice.OneOf(TapeFunction.BlockWrite, TapeFunction.BlockRead, TapeFunction.BlockReadBackward)
            : dice.OneOf(TapeFunction.Rewind, TapeFunction.LoadPointTest, TapeFunction.ScatterRead);
        var writes = code == TapeFunction.BlockWrite;
        var channel = writes == dice.Percent(95) ? ChannelNumber.TapeWrite : ChannelNumber.TapeRead;
        return (channel, FunctionSpecification.ForTape(Id.Number, code), writes ? dice.OneOf(3, 20) : 0);
    }

    private (int Channel, Word Function, int Words) PaperWork()
    {
        var channel = Settings.Wiring.Single(wire => wire.DeviceFor(default) == Id).Channel;
        var acts = dice.Percent(85);
        var word = new Word(dice.OneOf(64, 64, 64, 128, 65)).With(FunctionSpecification.ActBit, acts);
        if (Id == DeviceId.Printer)
            return (channel, word.With(24, 19, dice.OneOf(0, 1, 3, 63)), acts ? FunctionSpecification.PrintLine : 0);
        var card = new FunctionSpecification(word.With(22, 18, dice.Between(0, 31)));
        return (channel, card.Word, Id == DeviceId.Punch && acts ? card.CardWords : 0);
    }

    private Attend NextHandling()
    {
        var ticket = NextTicket(ChannelNumber.Operator, punctuality: 50);
        var planned = new byte[sizeof(Micros)];
        BinaryPrimitives.WriteInt64LittleEndian(planned, lastEnd);
        return dice.Between(1, 6) switch
        {
            1 => new(ticket, Handling.Inject, Medium.Of(new[] { (byte)NextKind() })),
            2 => new(ticket, Handling.EndLater, Medium.Of(planned)),
            3 when Id.IsTape => new(ticket, Handling.Mount, Reel(), WithRing: dice.Percent(80)),
            4 when Id.IsTape => new(ticket, dice.OneOf(Handling.Rewind, Handling.Dismount), Medium.Empty),
            3 when Id == DeviceId.Reader => new(ticket, Handling.LoadCards, Deck()),
            _ => new(ticket, Handling.Ready, Medium.Empty),
        };
    }

    private FaultKind NextKind() => (FaultKind)dice.Between(0, (int)FaultKind.PrinterFault);

    private Fault NextFault()
    {
        var fault = new Fault(NextKind()) { Times = dice.OneOf(1, 3), Lasts = dice.Percent(70) ? 300_000 : null };
        return dice.Between(1, 4) switch
        {
            1 => fault with { Nth = dice.Between(1, 100) },
            2 => fault with { Rate = 0.02 },
            _ => fault with { At = dice.Milliseconds(0, Id.IsTape ? 5_000 : 25_000) },
        };
    }

    private Word[] Text(int words) =>
        [.. CharacterSet.Encode(string.Concat(Dice.Several(4 * words, () => dice.OneOf('A', 'K', '7', ' '))))];

    private Medium Reel() => TapeFile.Of(Dice.Several(dice.Between(0, 150), () => Text(dice.Between(1, 30))));

    private Medium Deck()
    {
        var cards = Dice.Several(dice.Between(0, 200), () => Card.FromText(CharacterSet.Decode(Text(20))));
        return Medium.Of(cards.SelectMany(card => card).ToArray(), chunkSize: 7 * Card.Bytes);
    }
}
