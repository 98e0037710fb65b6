using System.Text;
using BossActors.Host.Engine;

namespace BossActors.Host.Study;

/// <summary>
/// One line, card, block or message, and through <paramref name="Before"/> all the earlier ones of its stream.
/// </summary>
/// <param name="Number">From 1.</param>
/// <param name="Hash">Of it and all before it.</param>
internal sealed record OutputItem(OutputItem? Before, int Number, ulong Hash, Micros Time, ReadOnlyMemory<byte> Text)
{
    public string Line => Encoding.UTF8.GetString(Text.Span).Trim('\n', '\f').TrimEnd();

    public OutputItem At(int number)
    {
        var item = this;
        while (item.Number > number && item.Before is { } before)
            item = before;
        return item;
    }
}

/// <summary>
/// What the programs of a run have put out, in streams that do not depend on timing if the programs are sound: each
/// device's, and each program's own messages. The supervisor's messages and dumps are left out.
/// </summary>
internal sealed class OutputLog : IRunObserver
{
    public const string MessagesSuffix = "'s messages";

    private const int WordsShown = 8;

    private readonly HashSet<int> supervisorUnits = [];
    private readonly Dictionary<DeviceId, ImmutableArray<Word>> beingWritten = [];

    public OutputLog() { }

    public OutputLog(OutputLog other)
    {
        Streams = new(other.Streams, StringComparer.Ordinal);
        supervisorUnits = [.. other.supervisorUnits];
        beingWritten = new(other.beingWritten);
        HasLostCards = other.HasLostCards;
    }

    /// <summary>The last item of each.</summary>
    public SortedDictionary<string, OutputItem> Streams { get; } = new(StringComparer.Ordinal);

    public bool HasLostCards { get; private set; }

    public ulong Hash => Streams.Values.Aggregate(0UL, (hash, last) => Mix.Of(hash, last.Hash));

    /// <summary>A hash of all that decides how it ends, given what is still to come.</summary>
    public ulong State => Mix.Of(Hash, supervisorUnits.Sum(unit => 2L << unit) + (HasLostCards ? 1 : 0));

    public void Attach(Simulation simulation)
    {
        var events = simulation.Events;
        events.Requested += NoteWriter;
        events.Sent += NoteWords;
        events.Finished += Finished;
        events.ProgramSaid += message =>
        {
            var program = simulation.Machine.Ledger.Owner;
            if (!simulation.Scenario.Claims.MessagesVary.Contains(program))
                Add($"{program}{MessagesSuffix}", Encoding.UTF8.GetBytes(message), simulation.Now);
        };
    }

    private void NoteWords(Request request)
    {
        // The channel uses its array again, and a copy of this log can outlast that.
        if (request is StartFunction { Ticket.Device.IsTape: true } start)
            beingWritten[start.Ticket.Device] = ImmutableArray.Create(start.Words.AsSpan());
    }

    private void NoteWriter(int channel, int user, Word specification)
    {
        if (channel != ChannelNumber.TapeWrite)
            return;
        var unit = new FunctionSpecification(specification).Unit;
        if (user == User.Supervisor)
            supervisorUnits.Add(unit);
        else
            supervisorUnits.Remove(unit);
    }

    private void Finished(Interrupt interrupt, Word specification)
    {
        var device = interrupt.Ticket.Device;
        HasLostCards |= interrupt.Indicators.Has(Indicators.Overrun);
        if (interrupt.Output is { Paper: not Paper.Typewriter } output)
        {
            Add(Papers.FileName(output.Paper, columnBinary: false), output.Bytes.ToArray(), interrupt.Time);
        }
        else if (
            device.IsTape
            && interrupt.Moved
            && new FunctionSpecification(specification).Writes
            && !supervisorUnits.Contains(device.Number)
        )
        {
            var words = beingWritten.GetValueOrDefault(device, []).AsSpan();
            var start = CharacterSet.Decode(words[..Math.Min(WordsShown, words.Length)]);
            var text = $"{words.Length} words from '{start}', with the hash {Digest.Format(Digest.Add(0, words))}";
            Add(device.Name, Encoding.UTF8.GetBytes(text), interrupt.Time);
        }
    }

    private void Add(string stream, byte[] text, Micros time)
    {
        var before = Streams.GetValueOrDefault(stream);
        Streams[stream] = new(before, (before?.Number ?? 0) + 1, Digest.Add(before?.Hash ?? 0, text), time, text);
    }
}
