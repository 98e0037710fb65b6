namespace BossActors.Host.Cluster;

/// <summary>What both ends of a link must know of a function, to tell whether an offer is its answer.</summary>
internal static class Orders
{
    /// <summary>
    /// All of a function that has a bearing on its device's answer, other than its time and its imprint. Its address
    /// has none, and neither have the words that it writes.
    /// </summary>
    public static long GistOf(Operate order)
    {
        var device = order.Ticket.Device;
        long function = device == DeviceId.Typewriter ? 0 : order.Function.Word.Field(24, 17);
        long length = device.IsTape ? order.DataLength : 0;
        return (length << 9) | (function << 1) | (order.Valid ? 1L : 0);
    }

    /// <summary>The end of a function's output: its own words, as they look on paper.</summary>
    public static ReadOnlyMemory<byte> ImprintOf(Operate order, DeviceSettings settings)
    {
        var device = order.Ticket.Device;
        if (device == DeviceId.Typewriter)
            return Typewriter.Imprint(order);
        if (device == DeviceId.Punch)
            return CardPunch.Imprint(order, settings.Punch);
        byte[] line = order.Function.Acts ? [.. order.Data.Span, (byte)'\n'] : [];
        return line;
    }

    /// <summary>Whether two answers are the same in all but their times.</summary>
    public static bool AreAlike(Operated one, Operated other) =>
        one.Indicators == other.Indicators
        && one.Moved == other.Moved
        && one.Data.Span.SequenceEqual(other.Data.Span)
        && one.Output?.Paper == other.Output?.Paper
        && OutputOf(one).SequenceEqual(OutputOf(other));

    private static ReadOnlySpan<byte> OutputOf(Operated done) => done.Output is { } output ? output.Bytes.Span : [];
}
