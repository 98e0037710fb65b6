using Google.Protobuf;

namespace BossActors.Processor;

/// <summary>Converts answers and reels to and from Protobuf.</summary>
internal static class Wire
{
    public static AnswerState From(Answer answer, ChunkSet chunks)
    {
        var (channel, sequence, sent, device, turn) = answer.Ticket;
        var state = new AnswerState
        {
            Channel = channel,
            Sequence = sequence,
            Sent = sent,
            Device = device.Number,
            Turn = turn,
            Time = answer.Time,
        };
        if (answer is Attended attended)
            state.Handling = (int)attended.Handling;
        if (answer is Attended { Removed: { } reel })
            state.Removed = From(reel, chunks);
        if (answer is not Interrupt interrupt)
            return state;

        state.Indicators = (int)interrupt.Indicators;
        state.Moved = interrupt.Moved;
        state.Words = ByteString.CopyFrom(WordBytes.From(interrupt.Words.AsSpan()));
        if (interrupt.Output is { } output)
        {
            state.Paper = (int)output.Paper;
            state.Output = ByteString.CopyFrom(output.Bytes.Span);
        }
        return state;
    }

    public static Answer ToAnswer(AnswerState state, ChunkSet chunks)
    {
        var ticket = new Ticket(state.Channel, state.Sequence, state.Sent, new(state.Device), state.Turn);
        return state.Channel == ChannelNumber.Operator
            ? new Attended(
                ticket,
                state.Time,
                (Handling)state.Handling,
                state.Removed is null ? null : ToReel(state.Removed, chunks)
            )
            : new Interrupt(
                ticket,
                state.Time,
                (Indicators)state.Indicators,
                [.. WordBytes.ToWords(state.Words.Span)],
                state.Moved,
                state.HasPaper ? new((Paper)state.Paper, state.Output.Memory) : null
            );
    }

    public static ReelState From(Reel reel, ChunkSet chunks) =>
        new()
        {
            Content = chunks.Put(reel.Content),
            HasRing = reel.HasRing,
            Written = reel.Written,
        };

    public static Reel ToReel(ReelState state, ChunkSet chunks) =>
        new(chunks.Get(state.Content), state.HasRing, state.Written);
}
