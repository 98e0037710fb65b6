using Google.Protobuf;

namespace BossActors.Tests;

/// <summary>
/// A processor with no supervisor, whose core holds a random program that stores into itself. Its tape channel reads
/// more random instructions over that program, and interrupts it. The same seed gives the same machine.
/// </summary>
internal sealed class RandomMachine
{
    private const int CoreSize = 8192,
        First = 64,
        Length = 96,
        Data = First + Length,
        DataLength = 32,
        Functions = Data + DataLength,
        Handlers = 512,
        Latency = 200;

    private static readonly Operation[] Usual =
    [
        .. "LA SA SZ LAN BA BS DA DS OR AND BRR C J SLJ JL JE JG JP JS LX SX IX IXC NOP"
            .Split(' ')
            .Select(InstructionSet.Named),
    ];
    private static readonly Operation[] Any =
    [
        .. InstructionSet.Operations.Where(operation => operation.Mnemonic is not (Mnemonic.HJ or Mnemonic.PI)),
    ];

    private readonly int seed;

    public RandomMachine(int seed, bool plain)
    {
        this.seed = seed;
        ImmutableArray<Fault> faults =
            seed % 4 == 0 ? [new(FaultKind.ProcessorError) { Code = Cpu.OperandAccess, Rate = 0.002 }] : [];
        Machine = new(
            new(CoreSize, [new(ChannelNumber.TapeRead, ChannelKind.TapeRead, Latency)], faults, seed),
            new(),
            new(),
            Answer
        )
        {
            Plain = plain,
        };
        var (core, random) = (Machine.Core, new Random(seed));
        for (var at = 0; at < CoreSize; at++)
            core[at] =
                at is >= Data and < Functions or >= CoreSize - 8 ? Datum(random)
                : at is >= First and < Data ? Order(random)
                : Jump(random);
        for (var i = 0; i < 8; i++)
            core[Functions + i] = FunctionSpecification.ForTape(0, TapeFunction.BlockRead, random.Next(First, Data));

        // Each interrupt clears its cause and starts another read. The channel's goes back; the others go on somewhere
        // in the program.
        core[Handlers] = new(Word.MagnitudeMask & ~(int)Indicators.StandbyInterlock);
        foreach (var (i, cell) in new[] { Core.ProcessorErrorCell, Core.ContingencyCell, Core.InputOutputCell }.Index())
        {
            var at = Handlers + 1 + (8 * i);
            core[cell + 1] = InstructionSet.Encode(Mnemonic.J, at);
            core.Write(
                at,
                InstructionSet.Encode(Mnemonic.RC, Handlers),
                OnChannel("RIO", Handlers),
                OnChannel("LC", Functions + i),
                cell == Core.InputOutputCell ? InstructionSet.Encode(Mnemonic.J, cell).Negated : Jump(random)
            );
        }

        Machine.Cpu.Counter = First;
        Machine.Console.Press(PanelKey.Run);
        Machine.Channels.LoadStandby(ChannelNumber.TapeRead, core[Functions + 7]);
    }

    public Machine Machine { get; }

    /// <summary>Everything that a checkpoint would hold. Core is there by its hash.</summary>
    public ByteString State => Machine.Save(new()).ToByteString();

    private static Word OnChannel(string mnemonic, int m) =>
        Instruction.Encode(InstructionSet.Named(mnemonic).Code, ChannelNumber.TapeRead, m);

    private static Word Jump(Random random) => InstructionSet.Encode(Mnemonic.J, random.Next(First, Data));

    private static Word Order(Random random)
    {
        var operation = random.GetItems(random.Next(6) == 0 ? Any : Usual, 1)[0];
        int? field;
        do field = operation.FieldFor(
            random.Next(3) == 0 ? random.Next(16) : random.GetItems([1, 2, 4, 8, 3, 12, 15], 1)[0]
        );
        while (field is null);
        var indirect = random.Next(8) == 0;
        var intoCode =
            !indirect
            && (operation.Address == AddressUse.Value || operation.Mnemonic == Mnemonic.SLJ || random.Next(5) == 0);
        var m =
            random.Next(60) == 0 ? random.Next(4)
            : intoCode ? random.Next(First, Data)
            : random.Next(Data, Functions);
        return Instruction.Encode(operation.Code, field.Value, m, random.Next(10) == 0 ? random.Next(16) : 0, indirect);
    }

    /// <summary>
    /// Mostly the values at which a shortcut could go wrong: zeros, extremes, decimal digits, control words and the
    /// edge of core.
    /// </summary>
    public static Word Datum(Random random) =>
        random.Next(10) switch
        {
            0 => Word.Of(random.Next(2) == 0, random.Next(3)),
            1 => Word.Of(random.Next(2) == 0, Word.MagnitudeMask - random.Next(3)),
            2 => ExcessThree.Encode(
                random.Next(2) == 0,
                random.Next(2) == 0 ? 999_999 - random.Next(3) : random.Next(1_000_000)
            ),
            3 => ControlWord.FieldSelect(random.Next(1, 26), random.Next(1, 26), random.Next(Data, Functions), 0),
            4 => new(random.Next(2) == 0 ? CoreSize - 3 + random.Next(5) : random.Next(4)),
            5 or 6 => Word.Of(
                random.Next(6) == 0,
                random.Next(First, Functions) | (random.Next(6) == 0 ? random.Next(16) << 20 : 0)
            ),
            7 => Order(random),
            _ => new(random.Next(Word.AllBits + 1)),
        };

    private void Answer(Request request)
    {
        var random = new Random((seed * 100_000) + (int)request.Ticket.Sequence);
        var words = Enumerable.Range(0, random.Next(1, 12)).Select(_ => Order(random));
        Machine.Agenda.Accept(
            new Interrupt(
                request.Ticket,
                request.Ticket.Time + Latency + random.Next(6000),
                Indicators.None,
                [.. words],
                Moved: true
            )
        );
    }
}
