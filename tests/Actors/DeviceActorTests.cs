using System.Text;
using Akka.Actor;
using Akka.TestKit.Xunit2;

namespace BossActors.Tests;

/// <summary>
/// The messages of each synchronizer and device. The times follow from the rates in the description of the machine.
/// </summary>
public sealed class DeviceActorTests() : TestKit(Tools.TestKitSettings)
{
    private static readonly DeviceSettings Settings = new(
        new(30, 6000, 14_000, 3600, 125_000_000),
        new(5, 80_000, 30_000),
        new(6, 200_000, false),
        new(7, 85_000, 10_000, 66),
        100_000,
        [],
        1,
        0
    );

    private static readonly DeviceId Drive = new(2);
    private static readonly Word[] Block = [new(1), Word.MinusZero, new(Word.AllBits)];
    private long turn;

    [Fact]
    public void A_tape_synchronizer_passes_a_function_to_its_unit_and_brings_the_interrupt_back()
    {
        var drive = CreateTestProbe();
        var synchronizer = Synchronizing(ChannelKind.TapeRead, Drive, drive);

        synchronizer.Tell(Start(4, Drive, 100, Tape(TapeFunction.BlockRead)));
        var order = drive.ExpectMsg<Operate>();
        drive.Reply(order.Done(20_000) with { Data = new byte[] { 1, 0, 0, 5 } });

        var interrupt = ExpectMsg<Interrupt>();
        Assert.Equal((order.Ticket, 20_000, -5), (interrupt.Ticket, interrupt.Time, interrupt.Words.Single().Value));
    }

    [Fact]
    public void A_block_written_is_read_back_in_either_direction()
    {
        var drive = Holding(Reel.Blank);
        IActorRef write = Synchronizing(ChannelKind.TapeWrite, Drive, drive),
            read = Synchronizing(ChannelKind.TapeRead, Drive, drive);

        Assert.Equal(1000 + 14_090, Do(write, Start(3, Drive, 1000, Tape(TapeFunction.BlockWrite), Block)).Time);
        Assert.Equal(
            15_090 + 6030,
            Do(write, Start(3, Drive, 15_090, Tape(TapeFunction.BlockWrite), new Word(9))).Time
        );
        Assert.Equal(
            [new Word(9)],
            Do(read, Start(4, Drive, 50_000, Tape(TapeFunction.BlockReadBackward))).Words.ToArray()
        );
        Assert.Equal(
            Indicators.OffLoadPoint,
            Do(read, Start(4, Drive, 100_000, Tape(TapeFunction.LoadPointTest))).Indicators
        );
        Do(read, Start(4, Drive, 200_000, Tape(TapeFunction.Rewind)));
        Assert.Equal(Block, Do(read, Start(4, Drive, 300_000, Tape(TapeFunction.BlockRead))).Words.ToArray());
    }

    [Fact]
    public void A_drive_refuses_what_it_cannot_do()
    {
        var write = Synchronizing(ChannelKind.TapeWrite, Drive, Holding(new(Medium.Empty, HasRing: false)));

        Assert.Equal(Indicators.NoRing, Do(write, Start(3, Drive, 0, Tape(TapeFunction.BlockWrite), Block)).Indicators);
        Assert.Equal(Indicators.Fault, Do(write, Start(3, Drive, 100_000, Tape(TapeFunction.BlockRead))).Indicators);
        Assert.Equal(
            Indicators.Fault,
            Do(write, Start(3, Drive, 200_000, Tape(TapeFunction.GatherWrite), new Word[4097])).Indicators
        );
        Do(write, Start(3, Drive, 300_000, Tape(TapeFunction.RewindWithInterlock)));
        Assert.Equal(
            Indicators.NotReady,
            Do(write, Start(3, Drive, 400_000, Tape(TapeFunction.LoadPointTest))).Indicators
        );
    }

    [Fact]
    public void Mounting_a_reel_hands_back_the_one_that_was_there()
    {
        var drive = Holding(
            new(
                TapeFile.Of([
                    [new(7)],
                ]),
                HasRing: false
            )
        );

        drive.Tell(new Attend(Ticket(0, Drive, 0), Handling.Mount, Medium.Empty, WithRing: true));
        Assert.Equal([4, 0, 0, 0, 0, 0, 0, 7, 4, 0, 0, 0], ExpectMsg<Attended>().Removed.Content.ToArray());

        drive.Tell(new SaveDevice(default));
        var saved = ExpectMsg<DeviceSaved>();
        Assert.True(TapeDrive.ReelOf(saved.State, saved.Chunks) is { HasRing: true, Content.Length: 0 });
    }

    [Fact]
    public void The_reader_delivers_a_card_two_cycles_after_it_is_fed()
    {
        var reader = Actor(DeviceId.Reader);
        var synchronizer = Synchronizing(ChannelKind.Reader, DeviceId.Reader, reader);
        reader.Tell(
            new Attend(
                Ticket(0, DeviceId.Reader, 0),
                Handling.LoadCards,
                DeckFile.Of([Card.FromText("HELLO"), Card.FromText("A1")])
            )
        );
        ExpectMsg<Attended>();

        var cycles = Enumerable
            .Range(0, 4)
            .Select(i =>
                Do(
                    synchronizer,
                    Start(5, DeviceId.Reader, i * 80_000, FunctionSpecification.ForReader(true, i < 3, 1, 64))
                )
            )
            .ToList();

        Assert.Equal(
            [(80_000, 0), (160_000, 0), (240_000, 20), (320_000, 40)],
            cycles.Select(cycle => ((int)cycle.Time, cycle.Words.Length))
        );
        Assert.Equal("HELLO".PadRight(80), CharacterSet.Decode([.. cycles[2].Words]));
        Assert.Equal(0b1001_0000_0000_0001_0000_0000, cycles[3].Words[0].Bits);
        Assert.Equal(
            [false, false, true, true],
            cycles.Select(cycle => cycle.Indicators.HasFlag(Indicators.EndOfMedium))
        );
    }

    [Theory]
    [InlineData(0, "Punch")]
    [InlineData(1, "PunchStackerOne")]
    public void The_punch_puts_a_card_in_the_stacker_asked_for(int stacker, string paper)
    {
        var function = new Word((stacker << 18) | (7 << 15) | 128);

        var done = Do(
            Synchronizing(ChannelKind.Punch, DeviceId.Punch, Actor(DeviceId.Punch)),
            Start(6, DeviceId.Punch, 50, function, CharacterSet.Encode(Decks.Alphabet, 20))
        );

        Assert.Equal(
            (200_050, paper, Decks.Alphabet + "\n"),
            (done.Time, done.Output.Value.Paper.ToString(), Text(done))
        );
    }

    [Theory]
    [InlineData(1, "LINE\n", 85_000)]
    [InlineData(3, "\n\nLINE\n", 105_000)]
    [InlineData(63, "\fLINE\n", 85_000)]
    public void The_printer_advances_and_then_prints(int advance, string text, int time)
    {
        var printer = Synchronizing(ChannelKind.Printer, DeviceId.Printer, Actor(DeviceId.Printer));

        var done = Do(
            printer,
            Start(7, DeviceId.Printer, 0, FunctionSpecification.ForPrinter(advance, 0), CharacterSet.Encode("LINE", 32))
        );

        Assert.Equal((time, text), (done.Time, Text(done)));
    }

    [Fact]
    public void The_typewriter_serves_requests_in_turn_however_they_arrive_and_only_once()
    {
        var typewriter = Actor(DeviceId.Typewriter);
        var keys = "OK~!"
            .Select((key, i) => Start(13, DeviceId.Typewriter, i * 100_000, CharacterSet.Encode([key])[0]))
            .ToList();

        foreach (var i in new[] { 2, 0, 0, 1, 1, 3 })
            typewriter.Tell(keys[i]);

        Assert.Equal(
            [("O", 100_000), ("K", 200_000), ("\n", 300_000), ("!", 400_000)],
            ReceiveN(4).Cast<Interrupt>().Select(done => (Text(done), (int)done.Time))
        );
    }

    private static Word Tape(TapeFunction function) => FunctionSpecification.ForTape(Drive.Number, function);

    private static string Text(Interrupt done) => Encoding.UTF8.GetString(done.Output.Value.Bytes.Span);

    private Ticket Ticket(int channel, DeviceId device, long time) => new(channel, turn, time, device, turn++);

    private StartFunction Start(int channel, DeviceId device, long time, Word function, params Word[] words) =>
        new(Ticket(channel, device, time), function, [.. words]);

    private Interrupt Do(IActorRef actor, StartFunction start)
    {
        actor.Tell(start);
        return ExpectMsg<Interrupt>(done => done.Ticket == start.Ticket);
    }

    private IActorRef Actor(DeviceId device, DeviceState state = null, ChunkSet chunks = null) =>
        Sys.ActorOf(Props.Create<DeviceActor>(Device.Create(device, Settings, state ?? new(), chunks ?? new())));

    private IActorRef Holding(Reel reel)
    {
        var chunks = new ChunkSet();
        return Actor(Drive, TapeDrive.Holding(reel, chunks), chunks);
    }

    private IActorRef Synchronizing(ChannelKind kind, DeviceId device, IActorRef actor) =>
        Sys.ActorOf(
            Props.Create<SynchronizerActor>(
                device.Type.CreateSynchronizer(new(0, kind, 0)),
                DeviceTypes.Devices.Select(id => id == device ? actor : ActorRefs.Nobody).ToImmutableArray()
            )
        );
}
