namespace BossActors.Supervisor;

internal sealed partial class Resident
{
    public Address End => First + Size;

    public bool Holds(Address address) => address >= First && address < End;

    /// <summary>A word whose address points into the program, as it must be once the program has moved.</summary>
    public Word Follow(Word word, int distance) =>
        Holds(word.Address) ? new Reference(0, AddressField.Full).AddTo(word, distance) : word;
}
