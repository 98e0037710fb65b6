using BossActors.Host.Engine;

namespace BossActors.Host.Recording;

internal sealed partial class CheckpointTaken
{
    /// <summary>What the run had cost the host by then.</summary>
    public HostCost HostCost => new(TimeSpan.FromSeconds(WallSeconds), SkippedInstructions);
}
