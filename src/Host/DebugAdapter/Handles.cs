namespace BossActors.Host.DebugAdapter;

/// <summary>
/// Numbers by which the client refers to things, until the machine moves. No number is given out twice.
/// </summary>
internal sealed class Handles<T>(string kind)
{
    private readonly Dictionary<int, T> things = [];
    private int last;

    public T this[int handle] =>
        things.TryGetValue(handle, out var thing)
            ? thing
            : throw new InputException($"there is no {kind} {handle} at this stop");

    public int Add(T thing)
    {
        things[++last] = thing;
        return last;
    }

    public void Forget() => things.Clear();
}
