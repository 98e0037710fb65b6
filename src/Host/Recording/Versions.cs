namespace BossActors.Host.Recording;

/// <summary>The two version numbers that a recording carries.</summary>
internal static class Versions
{
    /// <summary>
    /// The layout of a store and of an exported run. Raising it needs a migration, and a fixture of the old layout in
    /// the tests.
    /// </summary>
    public const int Format = 1;

    /// <summary>The behaviour of the simulation. It goes up once in each release that alters a digest.</summary>
    public const int Model = Processor.Model.Present;
}
