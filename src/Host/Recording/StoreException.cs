namespace BossActors.Host.Recording;

/// <summary>
/// The store could not be read or written. The message names it and the cause, and never holds a password.
/// </summary>
internal sealed class StoreException(string message) : IOException(message)
{
    /// <summary>
    /// Whether the store answered, but with something that is not as it was written. Other runs may be sound.
    /// </summary>
    public bool IsDamage { get; init; }
}
