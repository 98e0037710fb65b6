namespace BossActors.Host.Reports;

/// <summary>Says in words what a dispatcher was doing.</summary>
internal static class RoutineNames
{
    private static readonly string[] Names = [.. Enum.GetValues<DispatcherWork>().Select(Describe)];

    public static string Of(DispatcherWork work) => Names[(int)work];

    private static string Describe(DispatcherWork work)
    {
        var name = work.ToString();
        var device =
            name.StartsWith("Reader", StringComparison.Ordinal) ? "reader"
            : name.StartsWith("Read", StringComparison.Ordinal) ? "tape read"
            : name.StartsWith("Write", StringComparison.Ordinal) ? "tape write"
            : name.StartsWith("Punch", StringComparison.Ordinal) ? "punch"
            : "printer";
        return work == DispatcherWork.Release ? "release"
            : Has("Interrupt") ? $"{device} interrupt"
            : Has("Deferred") ? $"{device} request, deferred"
            : Has("Accepted") ? $"{device} request, accepted"
            : $"{device} verify, {(Has("Error") ? "error" : Has("NotReady") ? "not ready" : "ready")}";

        bool Has(string part) => name.Contains(part, StringComparison.Ordinal);
    }
}
