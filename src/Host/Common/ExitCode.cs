namespace BossActors.Host.Common;

internal static class ExitCode
{
    public const int Done = 0;
    public const int RunFailed = 1;
    public const int BadInput = 2;
    public const int SystemFailed = 3;

    /// <summary>What a shell reports for Ctrl-C.</summary>
    public const int Interrupted = 130;
}
