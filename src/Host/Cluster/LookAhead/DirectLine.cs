namespace BossActors.Host.Cluster;

/// <summary>Stands for the synchronizer of a device that has none.</summary>
internal sealed class DirectLine : Synchronizer
{
    public static readonly DirectLine Instance = new();

    public override Operate Order(StartFunction start) => Operate.For(start);
}
