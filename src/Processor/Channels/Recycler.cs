namespace BossActors.Processor;

/// <summary>Keeps objects that are done with, so that a function needs no new ones.</summary>
internal sealed class Recycler<T>
    where T : class, new()
{
    private readonly Stack<T> idle = [];

    /// <summary>It may hold anything, so the caller must set every field.</summary>
    public T Take() => idle.TryPop(out var used) ? used : new();

    public void Return(T used) => idle.Push(used);
}
