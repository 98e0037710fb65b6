namespace BossActors.Tests;

/// <summary>
/// For tests that must keep a deadline of the product's own, such as the two seconds that Seq has to answer.
/// </summary>
[CollectionDefinition(nameof(RunAlone), DisableParallelization = true)]
public sealed class RunAlone;
