namespace BossActors.Benchmarks;

/// <summary>A <c>boss</c> command to measure.</summary>
internal sealed record BossBuild(string Name, string[] Command)
{
    /// <summary>The one that was built with the benchmarks, unless BOSS names another, such as the installed tool.</summary>
    public static readonly BossBuild Present = NamedBy("BOSS", "This build")
        ?? new("This build", ["dotnet", typeof(Cli).Assembly.Location]);

    /// <summary>An older one to compare with, if BOSS_BASELINE names one.</summary>
    public static readonly BossBuild? Baseline = NamedBy("BOSS_BASELINE", "The baseline");

    public static BossBuild[] All => Baseline is null ? [Present] : [Present, Baseline];

    /// <returns>The seconds from its start to its exit.</returns>
    public Task<double> Time(Workshop workshop, params IEnumerable<string> arguments) =>
        workshop.Time(Command[0], [.. Command[1..], .. arguments]);

    private static BossBuild? NamedBy(string variable, string name)
    {
        if (Environment.GetEnvironmentVariable(variable) is not { Length: > 0 } path)
            return null;
        return File.Exists(path)
            ? new(name, [Path.GetFullPath(path)])
            : throw new FileNotFoundException(
                $"{variable} must be the path of a boss command, and there is no {path}."
            );
    }
}
