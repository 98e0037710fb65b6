using Google.Protobuf;

namespace BossActors.Synchronizers;

/// <summary>An added device that remembers something from one function to the next.</summary>
/// <typeparam name="TMemory">A message from a <c>.proto</c> file in the device's own folder.</typeparam>
internal abstract class RememberingDevice<TMemory>(DeviceId id, DeviceSettings settings, DeviceState saved)
    : Device(id, settings, saved)
    where TMemory : IMessage<TMemory>, new()
{
    /// <summary>It is part of every checkpoint.</summary>
    protected TMemory Memory { get; } = new MessageParser<TMemory>(() => new()).ParseFrom(saved.Own);

    public sealed override DeviceState Save(ChunkSet chunks)
    {
        State.Own = Memory.ToByteString();
        return base.Save(chunks);
    }

    public sealed override Device Copy()
    {
        State.Own = Memory.ToByteString();
        return base.Copy();
    }
}
