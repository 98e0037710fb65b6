namespace BossActors.Host;

/// <summary>The store could not be read or written. The message names it and the cause, and never holds a password.</summary>
internal sealed class StoreException(string message) : IOException(message);
