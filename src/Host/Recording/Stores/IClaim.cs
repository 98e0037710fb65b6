namespace BossActors.Host.Recording;

/// <summary>The right to be a run's only writer. It ends with the process at the latest.</summary>
internal interface IClaim : IDisposable
{
    /// <summary>Makes sure that the claim is held now, and returns how often it has had to be taken again.</summary>
    /// <exception cref="StoreException">It was lost, and cannot be had back.</exception>
    int Confirm();
}
