using BossActors.Host.Scenarios;
using static BossActors.Host.Recording.StoredOrder.Types;

namespace BossActors.Host.Recording;

/// <summary>
/// Converts a line of the operator's script, with the deck or reel that it names, to and from Protobuf.
/// </summary>
internal sealed class OrderWire(ChunkSet chunks)
{
    public StoredOrder From(Order order)
    {
        var stored = Meaning(order);
        stored.Place = SettingWire.From(order.Line.Place);
        stored.Line = order.Line.Text;
        if (order.File is { } file)
        {
            stored.FileAsWritten = file.AsWritten;
            stored.FileKey = file.Key;
        }

        return stored;
    }

    public Order ToOrder(StoredOrder stored) =>
        Meaning(stored) with
        {
            Line = new(SettingWire.ToPlace(stored.Place), stored.Line),
            File = stored.HasFileAsWritten ? new(stored.FileAsWritten, stored.FileKey) : null,
        };

    public StoredReel From(Reel reel, string sticker = "") =>
        new()
        {
            Content = chunks.Put(reel.Content),
            HasRing = reel.HasRing,
            Sticker = sticker,
        };

    public Reel ToReel(StoredReel stored) => new(chunks.Get(stored.Content), stored.HasRing);

    private StoredOrder Meaning(Order order) =>
        order switch
        {
            Order.Press press => new() { Verb = Verb.Press, Numbers = { press.Keys.Select(key => (int)key) } },
            Order.Type type => new() { Verb = type.Whole ? Verb.Type : Verb.Keys, Texts = { type.Text } },
            Order.Expect { Within: { } time } expect => new()
            {
                Verb = Verb.Expect,
                Texts = { expect.Texts },
                Time = time,
            },
            Order.Expect expect => new() { Verb = Verb.Expect, Texts = { expect.Texts } },
            Order.Wait wait => new() { Verb = Verb.Wait, Time = wait.Time },
            Order.Mount { Reel: { } reel } mount => new()
            {
                Verb = Verb.Mount,
                Device = mount.Unit,
                Reel = From(reel),
            },
            Order.Mount mount => new() { Verb = Verb.Mount, Device = mount.Unit },
            Order.Fetch fetch => new()
            {
                Verb = Verb.Fetch,
                Device = fetch.Unit,
                Texts = { fetch.Sticker },
            },
            Order.Load load => new() { Verb = Verb.Load, Deck = chunks.Put(load.Deck) },
            Order.Ready ready => new() { Verb = Verb.Ready, Device = ready.Device.Number },
            Order.Hold hold => new() { Verb = Verb.Hold, Device = hold.Device.Number },
            Order.Deliver deliver => new() { Verb = Verb.Deliver, Device = deliver.Device.Number },
            Order.Checkpoint checkpoint => new() { Verb = Verb.Checkpoint, Texts = { checkpoint.Name } },
            Order.Inject inject => From(inject),
            Order.Assemble assemble => new()
            {
                Verb = Verb.Assemble,
                Programs = { assemble.Programs.Select(program => ProgramWire.Put(program, chunks)) },
                Reel = From(assemble.SystemTape),
            },
            Order.TakeOver => new() { Verb = Verb.TakeOver },
            Order.End => new() { Verb = Verb.End },
            Order.At at => new()
            {
                Verb = Verb.At,
                Time = at.Time,
                Then = From(at.Order),
            },
            _ => throw new ArgumentOutOfRangeException(nameof(order), order, "This line cannot be recorded."),
        };

    private static StoredOrder From(Order.Inject inject)
    {
        var stored = new StoredOrder { Verb = Verb.Fault, Numbers = { (int)inject.Fault.Kind, inject.Fault.Code } };
        if (inject.Device is { } device)
            stored.Device = device.Number;
        return stored;
    }

    private Order Meaning(StoredOrder stored) =>
        stored.Verb switch
        {
            Verb.Press => new Order.Press([.. stored.Numbers.Select(key => (PanelKey)key)]),
            Verb.Type or Verb.Keys => new Order.Type(stored.Texts[0], Whole: stored.Verb == Verb.Type),
            Verb.Expect => new Order.Expect([.. stored.Texts], stored.HasTime ? stored.Time : null),
            Verb.Wait => new Order.Wait(stored.Time),
            Verb.Mount => new Order.Mount(stored.Device, stored.Reel is null ? null : ToReel(stored.Reel)),
            Verb.Fetch => new Order.Fetch(stored.Device, stored.Texts[0]),
            Verb.Load => new Order.Load(chunks.Get(stored.Deck)),
            Verb.Ready => new Order.Ready(new(stored.Device)),
            Verb.Hold => new Order.Hold(new(stored.Device)),
            Verb.Deliver => new Order.Deliver(new(stored.Device)),
            Verb.Checkpoint => new Order.Checkpoint(stored.Texts[0]),
            Verb.Fault => new Order.Inject(
                new((FaultKind)stored.Numbers[0]) { Code = stored.Numbers[1] },
                stored.HasDevice ? new(stored.Device) : null
            ),
            Verb.Assemble => new Order.Assemble(
                [.. stored.Programs.Select(program => ProgramWire.Get(program, chunks))],
                ToReel(stored.Reel)
            ),
            Verb.TakeOver => new Order.TakeOver(),
            Verb.End => new Order.End(),
            Verb.At => new Order.At(stored.Time, ToOrder(stored.Then)),
            _ => throw new InvalidDataException("the recording has a line of script that this release does not know"),
        };
}
