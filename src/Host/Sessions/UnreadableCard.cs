using BossActors.Host.Engine;
using BossActors.Host.Scenarios;
using Google.Protobuf;

namespace BossActors.Host.Sessions;

/// <summary>
/// Names the card that the reader could not translate. The machine only says to check the reader, and such holes are
/// no fault in a deck until a program asks for them as characters.
/// </summary>
internal sealed class UnreadableCard : IRunObserver
{
    private bool translationFailed;

    // A run that goes on from a checkpoint may have met the card before it.
    public void Attach(Simulation simulation)
    {
        translationFailed |= simulation.Machine.TallyOf(DeviceId.Reader).Errors > 0;
        simulation.Events.Failed += Failed;
    }

    private void Failed(Interrupt interrupt, Word specification)
    {
        if (interrupt.Ticket.Device != DeviceId.Reader || !interrupt.Indicators.Has(Indicators.DataError))
            return;
        translationFailed = new FunctionSpecification(specification).Translates;
    }

    /// <summary>
    /// The file, card and column of such a card that is still in the reader, or null if there is none.
    /// </summary>
    public string? Describe(ScenarioSource source, Snapshot end)
    {
        if (!translationFailed || end.Device(DeviceId.Reader).Reader is not { } reader)
            return null;
        ByteString[] cards = [.. reader.Rejected, reader.ReadStation, reader.WaitStation, .. reader.PutBack];
        foreach (var card in cards)
        {
            if (Card.FirstUnreadable(card.Span) is not { } column)
                continue;
            var holes = Card.NameOfHoles(Card.Column(card.Span, column));
            return $"{PlaceOf(card.Span, source)}, column {column + 1} is punched {holes}, which is no character, "
                + "so the reader cannot translate the card";
        }

        return null;
    }

    private static string PlaceOf(ReadOnlySpan<byte> card, ScenarioSource source)
    {
        foreach (var (key, file) in source.Files.All.Concat(source.Events.SelectMany(happened => happened.Files)))
        {
            for (var at = 0; at + Card.Bytes <= file.Length; at += Card.Bytes)
            {
                if (file.AsSpan(at).StartsWith(card))
                    return $"{InputFiles.PathIn(key)}: card {(at / Card.Bytes) + 1}";
            }
        }

        return "in a card of the deck";
    }
}
