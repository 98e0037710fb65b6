namespace BossActors.Supervisor;

/// <summary>What a checkpoint calls the policy whose memory it holds.</summary>
internal static class PolicyNames
{
    /// <summary>What checkpoints of model 1 call the one standard policy that remembers anything.</summary>
    private const string OldRoundRobin = "BossActors.Supervisor.RoundRobin";

    /// <summary>
    /// A standard policy goes by its name in a scenario, and a user's own by the name of their class.
    /// </summary>
    public static string Of(IDispatchPolicy policy) =>
        policy is RankingPolicy standard ? standard.Name : policy.GetType().FullName ?? "";

    public static bool IsFor(string saved, IDispatchPolicy policy) =>
        saved == Of(policy) || (saved == OldRoundRobin && policy is RoundRobin);
}
